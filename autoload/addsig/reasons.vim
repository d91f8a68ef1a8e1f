" Publishes an answer's entries: in the location list, in Neovim as diagnostics, and for an update in the quickfix list.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:TITLE = 'addsig'
let s:quickfix_id = -1

" Publishes the locations, and returns whether :lopen will show them. With "is_kept", no save replaces that list.
function! addsig#reasons#offer(buffer, locations, is_asked_for, is_kept = v:false) abort
  if has('nvim') && bufloaded(a:buffer)
    call luaeval('require("addsig.diagnostics").show(_A[1], _A[2])', [a:buffer, a:locations])
  endif
  let items = s:items(a:buffer, a:locations)
  let windows = win_findbuf(a:buffer)
  let free = filter(copy(windows), 'a:is_asked_for || s:is_unused(v:val)')
  for window in free
    call s:fill(window, items, a:is_kept)
  endfor
  return !empty(free) && free ==# windows
endfunction

" Starts a new quickfix list, so that :colder leads back to the one before. With "is_amended", it replaces the last one
" that it started instead, if that is still the current one.
function! addsig#reasons#fill_quickfix(buffer, quickfix, is_amended) abort
  let action = a:is_amended && getqflist({'id': 0}).id == s:quickfix_id ? 'r' : ' '
  call setqflist([], action, {'title': s:TITLE, 'items': s:items(a:buffer, a:quickfix.items)})
  call setqflist([], 'a', {'idx': a:quickfix.idx})
  let s:quickfix_id = getqflist({'id': 0}).id
endfunction

function! s:items(buffer, locations) abort
  return map(copy(a:locations), {_, item ->
        \ has_key(item, 'filename') || item.lnum == 0 ? item : extend({'bufnr': a:buffer}, item)})
endfunction

" Returns whether a window has no list that the user could be working through.
function! s:is_unused(window) abort
  let list = getloclist(a:window, {'id': 0, 'title': 0, 'size': 0, 'context': 0, 'idx': 0, 'winid': 0})
  if list.id == 0 || (list.title ==# s:TITLE && list.size == 0)
    return v:true
  endif
  return list.title ==# s:TITLE && list.context is# 'replaceable' && list.idx == 1 && list.winid == 0
endfunction

" Fills a window's location list, but never overwrites one from another source. Ours is pushed on top of it, and popped
" again once it is empty.
function! s:fill(window, items, is_kept) abort
  let current = getloclist(a:window, {'title': 0, 'nr': 0})
  let is_ours = current.title ==# s:TITLE
  if is_ours || !empty(a:items)
    let list = {'title': s:TITLE, 'items': a:items, 'context': a:is_kept ? 'kept' : 'replaceable'}
    call setloclist(a:window, [], is_ours ? 'r' : ' ', list)
  endif
  if is_ours && empty(a:items) && current.nr > 1
    call win_execute(a:window, 'silent lolder')
  endif
endfunction

let &cpoptions = s:cpoptions
