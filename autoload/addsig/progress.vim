" The line that shows slow work. It shares its place with the user's messages, and never erases one.

let s:cpoptions = &cpoptions
set cpoptions&vim

" The text in the message area that may be overwritten, and whether a progress line is showing.
let s:expendable = ''
let s:is_shown = v:false

" Called when the user starts some work. Any message at that point is old or is the command's echo, and may
" go.
function! addsig#progress#claim() abort
  let s:expendable = s:message_area()
endfunction

function! addsig#progress#show(text) abort
  let present = s:message_area()
  if present ==# s:expendable || present =~# '^\%(:\|$\)'
    call addsig#ui#flash(a:text)
    let [s:expendable, s:is_shown] = [s:message_area(), v:true]
  endif
endfunction

function! addsig#progress#clear() abort
  if s:is_shown && s:message_area() ==# s:expendable
    call addsig#ui#flash('')
  endif
  let s:is_shown = v:false
endfunction

" Neither editor tells what was echoed last, so it is read off the screen, up to where 'showcmd' and 'ruler' begin.
function! s:message_area() abort
  let rows = map(range(&cmdheight), '&lines - v:val')
  return trim(join(map(reverse(rows), {_, row -> join(map(range(1, v:echospace), 'screenstring(row, v:val)'), '')})))
endfunction

let &cpoptions = s:cpoptions
