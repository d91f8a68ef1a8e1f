" Shows messages, and passes an answer's entries on to the lists.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:HIGHLIGHTS = {'info': 'None', 'warning': 'WarningMsg', 'error': 'ErrorMsg'}
" This must match SEE_LIST in src/frontends/editor/messages.ts.
let s:SEE_LIST = ' (:lopen)'
" For each file, the last complaint from work that the user did not ask for just now.
let s:complaints = {}

" Shows a message, with the name of its file if that is not the current one. If the message has to be cut, its "ending"
" stays in view.
function! addsig#ui#say(text, level, path = '', ending = '') abort
  let is_elsewhere = !empty(a:path) && a:path !=# addsig#buffer#path(bufnr())
  let text = 'addsig: ' . (is_elsewhere ? fnamemodify(a:path, ':~:.') . ': ' : '') . a:text
  " The full text goes to the message history. It is cut on the screen, since a hit-enter prompt would eat the next key.
  let is_cut = strdisplaywidth(strtrans(text)) > v:echospace && !addsig#ui#has_message_plugin()
  let [more, height] = [&more, &cmdheight]
  redraw
  try
    noautocmd set nomore
    " Without a message area, a redraw would not dismiss the full text.
    if is_cut && height == 0
      noautocmd set cmdheight=1
    endif
    execute 'echohl' s:HIGHLIGHTS[a:level]
    echomsg text
    if is_cut
      redraw
      if height == 0
        noautocmd set cmdheight=0
        redraw
      endif
      let ending = addsig#ui#cut(strtrans(a:ending), v:echospace * 2 / 3, '...')
      echo s:fit(text, '...' . (empty(ending) ? ' (:messages)' : ending))
    endif
  finally
    echohl None
    noautocmd let &more = more
  endtry
endfunction

" Returns whether something other than the editor draws the messages, as noice.nvim and some GUIs do.
function! addsig#ui#has_message_plugin() abort
  return has('nvim') && (luaeval('package.loaded.noice ~= nil') || !empty(filter(nvim_list_uis(), 'get(v:val, "ext_messages")')))
endfunction

" Shows one line that stays out of the history.
function! addsig#ui#flash(text) abort
  redraw
  echo empty(a:text) ? '' : s:fit('addsig: ' . a:text, '...')
endfunction

" Reports the answer to a command.
function! addsig#ui#report(answer, buffer) abort
  if has_key(a:answer, 'quickfix')
    call addsig#reasons#fill_quickfix(a:buffer, a:answer.quickfix, v:false)
  endif
  call s:tell(a:answer, s:offer(a:answer, a:buffer, v:true), addsig#buffer#path(a:buffer))
endfunction

" Reports the answer to a save or a preview. It is silent when nothing happened, and makes a complaint that repeats once.
function! addsig#ui#report_quietly(answer, buffer, path = addsig#buffer#path(a:buffer)) abort
  let is_listed = s:offer(a:answer, a:buffer, v:false)
  let complaint = a:answer.level ==# 'info' ? '' : a:answer.message
  let is_new = !empty(complaint) && complaint !=# get(s:complaints, a:path, '')
  let s:complaints[a:path] = complaint
  if is_new || !empty(get(a:answer, 'hunks', []))
    call s:tell(a:answer, is_listed, a:path)
  endif
endfunction

" Brings the lists and the message of an answer up to date with a later version of it that has more errors.
function! addsig#ui#amend(first, answer, buffer, is_asked_for) abort
  if a:answer is a:first
    return
  elseif has_key(a:answer, 'quickfix')
    call addsig#reasons#fill_quickfix(a:buffer, a:answer.quickfix, has_key(a:first, 'quickfix'))
  endif
  let is_listed = s:offer(a:answer, a:buffer, a:is_asked_for)
  if a:answer.message !=# a:first.message
    call s:tell(a:answer, is_listed, addsig#buffer#path(a:buffer))
  endif
endfunction

" Returns the longest start of a text that fits in so many screen cells, with a mark if that is not all of it.
function! addsig#ui#cut(text, cells, mark) abort
  if strdisplaywidth(a:text) <= a:cells
    return a:text
  endif
  let room = a:cells - strdisplaywidth(a:mark)
  let start = strcharpart(a:text, 0, room)
  while strdisplaywidth(start) > max([room, 0])
    let start = strcharpart(start, 0, strchars(start) - 1)
  endwhile
  return start . a:mark
endfunction

function! s:fit(text, mark) abort
  return addsig#ui#cut(strtrans(a:text), v:echospace, a:mark)
endfunction

" Publishes an answer's locations. If the quickfix list has them too, the next save may use the location list.
function! s:offer(answer, buffer, is_asked_for) abort
  let is_kept = a:is_asked_for && !has_key(a:answer, 'quickfix')
  return has_key(a:answer, 'locations') && addsig#reasons#offer(a:buffer, a:answer.locations, a:is_asked_for, is_kept)
endfunction

" Shows an answer's message. If the location list could not take its entries, the message points elsewhere: to the
" message history, which then gets them, or for skips and errors to the command that lists them.
function! s:tell(answer, is_listed, path) abort
  let entries = a:is_listed || has_key(a:answer, 'quickfix') ? [] : get(a:answer, 'locations', [])
  let entries = filter(copy(entries), {_, entry -> entry.type ==# 'I' || (entry.type ==# 'W' && has_key(a:answer, 'staleFiles'))})
  for entry in entries
    call addsig#ui#say(entry.text, 'info', get(entry, 'filename', a:path))
  endfor
  let pointer = a:is_listed ? s:SEE_LIST : empty(entries) ? ' (:AddSigsAll tells more)' : ' (:messages)'
  let [message, ending] = map([a:answer.message, get(a:answer, 'ending', '')], {_, text -> substitute(text, '\V' . s:SEE_LIST, pointer, '')})
  call addsig#ui#say(message, a:answer.level, a:path, ending)
endfunction

let &cpoptions = s:cpoptions
