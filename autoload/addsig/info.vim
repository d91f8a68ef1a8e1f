" The window of :AddSigInfo. It opens with the command, never later under the user's fingers, and fills as facts come.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:HEIGHT = 16

function! addsig#info#open() abort
  let question = {'action': 'info', 'buffer': addsig#buffer#snapshot(bufnr()), 'mayRunGhc': v:false}
  let window = {'buffer': 0}
  " Asked first, while the option "node" is still that of the user's buffer.
  call addsig#host#ask(question, function('s:answered', [window, question]))
  execute 'botright' min([s:HEIGHT, &lines / 2]) . 'new'
  setlocal buftype=nofile bufhidden=wipe nobuflisted noswapfile nomodifiable wrap filetype=addsig
  nnoremap <buffer> <silent> q :close<CR>
  let window.buffer = bufnr()
  call s:fill(window.buffer, get(window, 'lines', ['File:     ' . question.buffer.path]))
endfunction

function! s:answered(window, question, answer) abort
  let a:window.lines = get(a:answer, 'report', ['File:     ' . a:question.buffer.path, 'Error:    ' . a:answer.message])
  if a:window.buffer == 0 || !bufloaded(a:window.buffer)
    return
  endif
  call s:fill(a:window.buffer, a:window.lines)
  if has_key(a:answer, 'report') && !a:question.mayRunGhc
    let question = extend({'mayRunGhc': v:true}, a:question, 'keep')
    call addsig#host#ask(question, function('s:answered', [a:window, question]))
  endif
endfunction

function! s:fill(buffer, lines) abort
  call setbufvar(a:buffer, '&modifiable', 1)
  call setbufline(a:buffer, 1, map(copy(a:lines), 'strtrans(v:val)'))
  silent call deletebufline(a:buffer, len(a:lines) + 1, '$')
  call setbufvar(a:buffer, '&modifiable', 0)
endfunction

let &cpoptions = s:cpoptions
