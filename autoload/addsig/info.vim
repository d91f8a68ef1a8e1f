" Shows the window of :AddSigInfo. It opens at once, so that it never takes the focus while the user is typing, and is
" filled in as the facts arrive.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:HEIGHT = 16

function! addsig#info#open() abort
  let question = {'action': 'info', 'buffer': addsig#buffer#snapshot(bufnr())}
  let settings = getbufvar(bufnr(), 'addsig', {})
  execute 'botright' min([s:HEIGHT, &lines / 2]) . 'new'
  setlocal buftype=nofile bufhidden=wipe nobuflisted noswapfile nomodifiable wrap filetype=addsig
  nnoremap <buffer> <silent> q :close<CR>
  " The option "node" is read from the current buffer.
  let b:addsig = settings
  call s:fill(bufnr(), ['File:     ' . question.buffer.path])
  call addsig#host#ask(question, function('s:answered', [bufnr()]), {'report': function('s:fill', [bufnr()])})
endfunction

function! s:answered(buffer, answer) abort
  if !empty(a:answer.message)
    call s:fill(a:buffer, getbufline(a:buffer, 1, '$') + ['addsig: ' . a:answer.message])
  endif
endfunction

function! s:fill(buffer, lines) abort
  if !bufloaded(a:buffer)
    return
  endif
  call setbufvar(a:buffer, '&modifiable', 1)
  call setbufline(a:buffer, 1, map(copy(a:lines), 'strtrans(v:val)'))
  silent call deletebufline(a:buffer, len(a:lines) + 1, '$')
  call setbufvar(a:buffer, '&modifiable', 0)
endfunction

let &cpoptions = s:cpoptions
