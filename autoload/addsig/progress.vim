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

function! addsig#progress#show(activity, seconds) abort
  let way_out = addsig#defer#is_waiting() ? 'CTRL-C' : ':AddSigCancel'
  let present = s:message_area()
  if s:has_message_plugin()
    " Such a plugin may make a new window of each message, so there is just one, without a clock.
    if !s:is_shown
      call s:put(printf('(%s stops it) %s', way_out, a:activity), 'running')
    endif
    let s:is_shown = v:true
  elseif present ==# s:expendable || present =~# '^\%(:\|$\)'
    call s:put(printf('(%.0f s, %s stops it) %s', a:seconds, way_out, a:activity), 'running')
    let [s:expendable, s:is_shown] = [s:message_area(), v:true]
  endif
endfunction

function! addsig#progress#clear() abort
  if s:is_shown && exists('##Progress')
    " A progress message must be ended, or the terminal and the status line would go on showing it.
    call s:put('done', 'success')
  endif
  if s:is_shown && !s:has_message_plugin() && (exists('##Progress') || s:message_area() ==# s:expendable)
    call addsig#ui#flash('')
  endif
  let s:is_shown = v:false
endfunction

" From Neovim 0.12 there are progress messages, where one replaces another of the same id.
function! s:put(text, status) abort
  if exists('##Progress')
    let text = addsig#ui#cut(strtrans(a:text), v:echospace - len('addsig: '), '...')
    call nvim_echo([[text]], v:false, {'kind': 'progress', 'id': 'addsig.progress', 'source': 'addsig', 'title': 'addsig', 'status': a:status})
  else
    call addsig#ui#flash(a:text)
  endif
endfunction

" Whether something other than the editor draws the messages, as noice.nvim and some GUIs do.
function! s:has_message_plugin() abort
  return has('nvim') && (luaeval('package.loaded.noice ~= nil') || !empty(filter(nvim_list_uis(), 'get(v:val, "ext_messages")')))
endfunction

" Neither editor tells what was echoed last, so it is read off the screen, up to where 'showcmd' and 'ruler' begin.
function! s:message_area() abort
  let rows = map(range(&cmdheight), '&lines - v:val')
  return trim(join(map(reverse(rows), {_, row -> join(map(range(1, v:echospace), 'screenstring(row, v:val)'), '')})))
endfunction

let &cpoptions = s:cpoptions
