" Messages, the location list and the window of :AddSigInfo.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:HIGHLIGHTS = {'info': 'None', 'warning': 'WarningMsg', 'error': 'ErrorMsg'}
let s:LIST_TITLE = 'addsig'
" The last complaint about each buffer from work that the user did not ask for just now.
let s:complaints = {}

" An error is shown whole, since it ends with the way out. Anything else is cut to spare a hit-enter prompt.
function! addsig#ui#say(text, level, whole = a:level ==# 'error') abort
  let text = 'addsig: ' . a:text
  redraw
  execute 'echohl' s:HIGHLIGHTS[a:level]
  echomsg a:whole ? text : s:fit(text)
  echohl None
endfunction

function! addsig#ui#progress(text) abort
  " Anywhere else it would overwrite a prompt, or what is being typed.
  if mode() ==# 'n'
    redraw
    echo empty(a:text) ? '' : s:fit('addsig: ' . strtrans(a:text))
  endif
endfunction

function! addsig#ui#report(answer, buffer = bufnr()) abort
  call s:fill_location_list(a:buffer, a:answer)
  if has_key(a:answer, 'report')
    call s:show_in_window(a:answer.report)
  else
    call addsig#ui#say(a:answer.message, a:answer.level)
  endif
endfunction

" For saves and previews: silent when nothing happened, and a complaint that repeats is made once.
function! addsig#ui#report_quietly(answer, buffer) abort
  call s:fill_location_list(a:buffer, a:answer)
  let complaint = a:answer.level ==# 'info' ? '' : a:answer.message
  let is_news = !empty(complaint) && complaint !=# get(s:complaints, a:buffer, '')
  let s:complaints[a:buffer] = complaint
  if is_news || !empty(get(a:answer, 'hunks', []))
    call addsig#ui#say(a:answer.message, a:answer.level, v:false)
  endif
endfunction

" Another plugin's list is never overwritten: ours goes on top of it, and only if there is something in it.
function! s:fill_location_list(buffer, answer) abort
  if !has_key(a:answer, 'locations')
    return
  endif
  let items = map(copy(a:answer.locations), {_, item ->
        \ has_key(item, 'filename') || item.lnum == 0 ? item : extend({'bufnr': a:buffer}, item)})
  for window in win_findbuf(a:buffer)
    let is_ours = get(getloclist(window, {'title': 0}), 'title', '') ==# s:LIST_TITLE
    if is_ours || !empty(items)
      call setloclist(window, [], is_ours ? 'r' : ' ', {'title': s:LIST_TITLE, 'items': items})
    endif
  endfor
endfunction

" Several lines echoed from a callback would be drawn over at once.
function! s:show_in_window(lines) abort
  execute 'botright' min([len(a:lines) + 5, &lines / 2]) . 'new'
  call setline(1, map(copy(a:lines), 'strtrans(v:val)'))
  setlocal buftype=nofile bufhidden=wipe nobuflisted noswapfile nomodifiable wrap filetype=addsig
  nnoremap <buffer> <silent> q :close<CR>
endfunction

function! s:fit(text) abort
  let room = max([v:echospace, 60])
  return strdisplaywidth(a:text) <= room ? a:text : strcharpart(a:text, 0, room - 3) . '...'
endfunction

let &cpoptions = s:cpoptions
