" A command's request, from the question to the changed buffer.

" How often a request is repeated because the buffer changed under it.
let s:MAX_REPEATS = 3
" For each buffer with requests under way: how many, and those whose answers came too late.
let s:buffers = {}

function! addsig#request#sign(buffer, selection, update = v:false, repeats = 0) abort
  if !getbufvar(a:buffer, '&modifiable')
    call addsig#ui#say('this buffer is not modifiable', 'error')
    return
  endif
  call extend(s:buffers, {a:buffer: {'open': 0, 'outdated': []}}, 'keep')
  let s:buffers[a:buffer].open += 1
  let request = {'selection': a:selection, 'update': a:update, 'repeats': a:repeats}
  let request.version = addsig#buffer#version(a:buffer)
  let question = addsig#buffer#question(a:buffer, a:selection, {'update': a:update})
  call addsig#host#ask(question, function('s:answered', [a:buffer, request]), 'typechecking')
endfunction

function! s:answered(buffer, request, answer) abort
  let state = s:buffers[a:buffer]
  let state.open -= 1
  if state.open == 0
    unlet s:buffers[a:buffer]
  endif

  let is_all = a:request.selection.kind ==# 'all'
  if !bufloaded(a:buffer)
    call addsig#ui#say('the buffer was closed; nothing added', 'warning')
    return
  elseif addsig#buffer#version(a:buffer) ==# a:request.version
    call addsig#buffer#accept(a:buffer, a:answer)
    call addsig#ui#report(a:answer, a:buffer)
  elseif !has_key(a:answer, 'hunks') || (!is_all && empty(a:answer.hunks))
    call addsig#ui#say(a:answer.message, a:answer.level)
  elseif a:request.repeats >= s:MAX_REPEATS || (!is_all && empty(a:answer.names))
    call addsig#ui#say('the buffer changed meanwhile; nothing added', 'warning')
  else
    call add(state.outdated, extend(a:request, {'names': a:answer.names}))
  endif

  if state.open == 0
    for update in [v:false, v:true]
      call s:repeat(a:buffer, filter(copy(state.outdated), 'v:val.update == update'))
    endfor
  endif
endfunction

" Lines may have moved, but names have not. The requests go as one, or each would outdate the next again.
function! s:repeat(buffer, requests) abort
  if empty(a:requests)
    return
  endif
  let selection = {'kind': 'names', 'names': []}
  for request in a:requests
    call extend(selection.names, request.names)
    if request.selection.kind ==# 'all'
      let selection = request.selection
      break
    endif
  endfor
  let repeats = min(map(copy(a:requests), 'v:val.repeats')) + 1
  call addsig#request#sign(a:buffer, selection, a:requests[0].update, repeats)
endfunction
