" After a save, asks in the background whether it has left a signature stale, and says which.

let s:cpoptions = &cpoptions
set cpoptions&vim

" For each file, the lines that it had before the earliest save that has not been checked yet.
let s:previous = {}

" Reads a file that is about to be overwritten, so that the check can tell what has changed.
function! addsig#stale#before_write(buffer) abort
  let path = addsig#buffer#path(a:buffer)
  if !has_key(s:previous, path) && addsig#options#is_on(a:buffer, 'on_save') && addsig#buffer#is_haskell(a:buffer)
    let s:previous[path] = filereadable(path) ? readfile(path) : []
  endif
endfunction

" Checks a buffer whose save has got this answer.
function! addsig#stale#check(buffer, answer) abort
  let path = addsig#buffer#path(a:buffer)
  let question = addsig#buffer#question(a:buffer, {'kind': 'all'}, {
        \ 'action': 'stale',
        \ 'summary': a:answer.summary,
        \ 'previous': has_key(s:previous, path) ? remove(s:previous, path) : getbufline(a:buffer, 1, '$'),
        \ 'open': keys(s:open_buffers()),
        \ })
  call addsig#host#ask(question, function('s:answered', [a:buffer, question.buffer]))
endfunction

function! s:open_buffers() abort
  let buffers = {}
  for info in filter(getbufinfo({'bufloaded': 1}), '!empty(v:val.name) && addsig#buffer#is_haskell(v:val.bufnr)')
    let buffers[info.name] = info.bufnr
  endfor
  return buffers
endfunction

" Shows the result of a check. If the user has typed on, the Node process keeps the result for their next save.
function! s:answered(buffer, snapshot, answer) abort
  if !bufloaded(a:buffer) || !addsig#buffer#still_holds(a:buffer, a:snapshot) || has_key(a:answer, 'is_cancelled')
    return
  endif
  let open = s:open_buffers()
  for file in filter(get(a:answer, 'staleFiles', []), 'has_key(open, v:val.path)')
    if open[file.path] != a:buffer
      call addsig#reasons#offer(open[file.path], file.locations, v:false)
    endif
    call addsig#preview#forget(open[file.path])
  endfor
  if !empty(a:answer.message)
    call addsig#ui#report_quietly(a:answer, a:buffer)
  endif
endfunction

let &cpoptions = s:cpoptions
