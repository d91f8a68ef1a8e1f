" Shows messages, and passes an answer's skipped bindings and errors on to the location list.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:HIGHLIGHTS = {'info': 'None', 'warning': 'WarningMsg', 'error': 'ErrorMsg'}
" This must match SEE_LIST in src/frontends/editor/responses.ts.
let s:SEE_LIST = ' (:lopen)'
" For each file, the last complaint from work that the user did not ask for just now.
let s:complaints = {}

" A message about a file other than the current one names it.
function! addsig#ui#say(text, level, path = '') abort
  let is_elsewhere = !empty(a:path) && a:path !=# addsig#buffer#path(bufnr())
  let text = 'addsig: ' . (is_elsewhere ? fnamemodify(a:path, ':~:.') . ': ' : '') . a:text
  let more = &more
  redraw
  try
    noautocmd set nomore
    execute 'echohl' s:HIGHLIGHTS[a:level]
    echomsg text
    " The full text is in the message history now. It is cut on the screen, since a hit-enter prompt would eat
    " the next key.
    if strdisplaywidth(strtrans(text)) > v:echospace
      redraw
      echo s:fit(text, '... (:messages)')
    endif
  finally
    echohl None
    noautocmd let &more = more
  endtry
endfunction

" One line that stays out of the history.
function! addsig#ui#flash(text) abort
  redraw
  echo empty(a:text) ? '' : s:fit('addsig: ' . a:text, '...')
endfunction

function! addsig#ui#report(answer, buffer) abort
  let is_listed = has_key(a:answer, 'locations') && addsig#reasons#offer(a:buffer, a:answer.locations, v:true)
  call addsig#ui#say(s:wording(a:answer, is_listed), a:answer.level, addsig#buffer#path(a:buffer))
endfunction

" For saves and previews: silent when nothing happened, and a complaint that repeats is made once.
function! addsig#ui#report_quietly(answer, buffer, path = addsig#buffer#path(a:buffer)) abort
  let is_listed = has_key(a:answer, 'locations') && addsig#reasons#offer(a:buffer, a:answer.locations, v:false)
  let complaint = a:answer.level ==# 'info' ? '' : a:answer.message
  let is_news = !empty(complaint) && complaint !=# get(s:complaints, a:path, '')
  let s:complaints[a:path] = complaint
  if is_news || !empty(get(a:answer, 'hunks', []))
    call addsig#ui#say(s:wording(a:answer, is_listed), a:answer.level, a:path)
  endif
endfunction

" The longest start of a text that fits in so many screen cells, with a mark if that is not all of it.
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

function! s:wording(answer, is_listed) abort
  return a:is_listed ? a:answer.message : substitute(a:answer.message, '\V' . s:SEE_LIST, ' (:AddSigsAll tells more)', '')
endfunction

let &cpoptions = s:cpoptions
