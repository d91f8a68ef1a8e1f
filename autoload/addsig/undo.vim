" Remembers addsig's changes, so that :AddSigUndo can take one back in every buffer that it touched.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:MAX_CHANGES = 10
" The changes from the oldest to the latest. Each is a list with the "before" and "after" of every buffer in it.
let s:changes = []

" Calls a function that may edit these buffers, remembers what it did as one change, and returns its result.
function! addsig#undo#record(buffers, Action) abort
  let parts = map(copy(a:buffers), {_, buffer -> {'buffer': buffer, 'path': addsig#buffer#path(buffer), 'before': s:state(buffer)}})
  let result = a:Action()
  call map(parts, {_, part -> extend(part, {'after': s:state(part.buffer)})})
  if !empty(filter(parts, 'v:val.before.lines !=# v:val.after.lines'))
    call add(s:changes, parts)
  endif
  if len(s:changes) > s:MAX_CHANGES
    call remove(s:changes, 0)
  endif
  return result
endfunction

" Takes back the latest change in all of its buffers, or in none.
function! addsig#undo#last() abort
  if empty(s:changes)
    return addsig#ui#say('nothing to undo', 'info')
  endif
  for part in s:changes[-1]
    let obstacle = s:obstacle(part)
    if !empty(obstacle)
      return addsig#ui#say(printf('nothing undone: %s: %s', fnamemodify(part.path, ':~:.'), obstacle), 'error')
    endif
  endfor
  let parts = filter(remove(s:changes, -1), 'getbufline(v:val.buffer, 1, "$") !=# v:val.before.lines')
  for part in parts
    call addsig#buffer#within(part.buffer, {-> s:restore(part)})
  endfor
  let names = map(parts, 'fnamemodify(v:val.path, ":t")')
  call addsig#ui#say(empty(names) ? 'the last change was undone already' : 'undone in ' . join(names, ', '), 'info')
endfunction

function! s:state(buffer) abort
  return {'lines': getbufline(a:buffer, 1, '$'), 'mark': addsig#buffer#within(a:buffer, function('addsig#history#mark'))}
endfunction

" Loads a part's buffer, and returns why it cannot be restored, or ''. One that the user has restored with "u" can.
function! s:obstacle(part) abort
  if !bufexists(a:part.buffer)
    let a:part.buffer = bufadd(a:part.path)
  endif
  let obstacle = addsig#buffer#load(a:part.buffer)
  if empty(obstacle) && index([a:part.before.lines, a:part.after.lines], getbufline(a:part.buffer, 1, '$')) < 0
    return 'it has been edited since'
  endif
  return empty(obstacle) ? addsig#buffer#obstacle(a:part.buffer, []) : obstacle
endfunction

" Uses the editor's own undo, which also resets 'modified' and allows a redo. Unloading a buffer loses its undo tree,
" so then the old text is put back as a new edit.
function! s:restore(part) abort
  setlocal buflisted
  if addsig#history#states([a:part.after.mark]) ==# ['applied']
    silent execute 'undo' a:part.before.mark[0]
    call addsig#preview#forget(bufnr())
  endif
  if getline(1, '$') !=# a:part.before.lines
    let hunk = {'line': 1, 'old': getline(1, '$'), 'new': a:part.before.lines, 'above': 0, 'unchangedBytes': 0}
    call addsig#buffer#accept(bufnr(), {'hunks': [hunk]})
  endif
endfunction

let &cpoptions = s:cpoptions
