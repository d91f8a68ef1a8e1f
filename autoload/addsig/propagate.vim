" Applies an answer that changes several files: in their buffers, and in all of them or none.

let s:cpoptions = &cpoptions
set cpoptions&vim

" If the answer cannot be applied, its message is replaced by the reason.
function! addsig#propagate#accept(buffer, answer) abort
  let others = map(copy(a:answer.files), {_, file -> [s:load(file.path), file]})
  let obstacle = addsig#buffer#obstacle(a:buffer, a:answer.hunks)
  for [buffer, file] in others
    if empty(obstacle) && !empty(s:obstacle(buffer, file))
      let obstacle = fnamemodify(file.path, ':~:.') . ': ' . s:obstacle(buffer, file)
    endif
  endfor
  if !empty(obstacle)
    call extend(filter(a:answer, 0), {'message': 'nothing updated: ' . obstacle, 'level': 'error', 'locations': []})
    return
  endif
  for [buffer, file] in others
    call setbufvar(buffer, '&buflisted', 1)
    call addsig#buffer#accept(buffer, file)
  endfor
  call addsig#buffer#accept(a:buffer, a:answer)
endfunction

function! s:load(path) abort
  let buffer = bufadd(a:path)
  if !bufloaded(buffer)
    silent call bufload(buffer)
  endif
  return buffer
endfunction

function! s:obstacle(buffer, file) abort
  if getbufline(a:buffer, 1, '$') !=# a:file.lines
    return 'its buffer differs from what was checked; save or reload it, and try again'
  elseif getbufvar(a:buffer, '&readonly')
    return 'it is read-only'
  endif
  return addsig#buffer#obstacle(a:buffer, a:file.hunks)
endfunction

let &cpoptions = s:cpoptions
