" Shows a line about slow work. It shares its place with the user's messages, and never erases one.

let s:cpoptions = &cpoptions
set cpoptions&vim

" The text in the message area that may be overwritten, and whether a progress line is showing there.
let s:overwritable = ''
let s:is_shown = v:false

" Lets the progress line overwrite the present message. When the user starts some work, that message is old or is the
" command's echo.
function! addsig#progress#claim() abort
  let s:overwritable = s:message_area()
endfunction

function! addsig#progress#show(activity, seconds) abort
  let way_out = addsig#defer#is_waiting() ? 'CTRL-C' : ':AddSigCancel'
  let text = printf('(%.0f s, %s stops it) %s', a:seconds, way_out, a:activity)
  let present = s:message_area()
  " A message plugin may open a window for each message, or drop progress messages altogether.
  if &cmdheight == 0 || addsig#ui#has_message_plugin()
    call luaeval('require("addsig.progress").show(_A)', addsig#ui#cut(strtrans('addsig: ' . text), &columns, '...'))
  elseif present ==# s:overwritable || present =~# '^\%(:\|$\)'
    call s:put(text, 'running')
    let [s:overwritable, s:is_shown] = [s:message_area(), v:true]
  endif
endfunction

function! addsig#progress#clear() abort
  if has('nvim')
    lua require("addsig.progress").close()
  endif
  if s:is_shown && exists('##Progress')
    " A progress message must be ended, or the terminal and the status line would go on showing it.
    call s:put('done', 'success')
  endif
  if s:is_shown && (exists('##Progress') || s:message_area() ==# s:overwritable)
    call addsig#ui#flash('')
  endif
  let s:is_shown = v:false
endfunction

" Puts a text in the message area. From Neovim 0.12 it is a progress message, which replaces the one with the same id.
function! s:put(text, status) abort
  if exists('##Progress')
    let text = addsig#ui#cut(strtrans(a:text), v:echospace - len('addsig: '), '...')
    call nvim_echo([[text]], v:false, {'kind': 'progress', 'id': 'addsig.progress', 'source': 'addsig', 'title': 'addsig', 'status': a:status})
  else
    call addsig#ui#flash(a:text)
  endif
endfunction

" Reads the message area off the screen, up to where 'showcmd' and 'ruler' begin. Neither editor tells what was echoed
" last.
function! s:message_area() abort
  let rows = map(range(&cmdheight), '&lines - v:val')
  return trim(join(map(reverse(rows), {_, row -> join(map(range(1, v:echospace), 'screenstring(row, v:val)'), '')})))
endfunction

let &cpoptions = s:cpoptions
