" A command's request, from the question to the changed buffer.

let s:cpoptions = &cpoptions
set cpoptions&vim

" For each buffer with requests under way: how many are open, and which must be repeated because the text
" changed.
let s:buffers = {}
" For each buffer, how many lists of errors are still to come.
let s:listing = {}

" The manner may set "update", "propagate" or "narrow".
function! addsig#request#sign(buffer, selection, manner = {}) abort
  call addsig#progress#claim()
  call s:ask(a:buffer, {'selection': a:selection, 'manner': a:manner})
endfunction

" Blocks until the commands given in a buffer are done. An interrupt cancels them, and goes on to end the caller.
function! addsig#request#await(buffer) abort
  try
    call addsig#defer#wait_until({-> !has_key(s:buffers, a:buffer) && !get(s:listing, a:buffer, 0)})
  finally
    call addsig#host#cancel(a:buffer)
  endtry
endfunction

" Signatures come from a part of the module, so that they need not wait. This adds the errors in the rest to the list.
function! addsig#request#list_errors(buffer, answer, is_asked_for) abort
  if get(a:answer, 'errorsFollow', v:false)
    let question = extend(addsig#buffer#question(a:buffer, {'kind': 'all'}), {'action': 'errors'})
    let Done = function('s:listed', [a:buffer, question.buffer, a:answer, a:is_asked_for])
    let s:listing[a:buffer] = get(s:listing, a:buffer, 0) + 1
    call addsig#host#ask(question, Done, {'buffer': a:buffer})
  endif
endfunction

function! s:listed(buffer, snapshot, first, is_asked_for, answer) abort
  let s:listing[a:buffer] -= 1
  let skips = filter(copy(a:first.locations), 'v:val.type ==# "W"')
  let errors = get(a:answer, 'locations', [])
  if len(errors) > len(a:first.locations) - len(skips) && bufloaded(a:buffer) && addsig#buffer#still_holds(a:buffer, a:snapshot)
    call addsig#reasons#offer(a:buffer, skips + errors, a:is_asked_for)
  endif
endfunction

" A repeated request may have "chosen_in", the earlier text that its selection's line numbers refer to.
function! s:ask(buffer, request) abort
  if !getbufvar(a:buffer, '&modifiable')
    call addsig#ui#say('this buffer is not modifiable', 'error')
    return
  endif
  call extend(s:buffers, {a:buffer: {'open': 0, 'outdated': []}}, 'keep')
  let s:buffers[a:buffer].open += 1
  let question = addsig#buffer#question(a:buffer, a:request.selection, a:request.manner)
  if has_key(a:request, 'chosen_in')
    let question.chosenIn = a:request.chosen_in
  endif
  let Done = function('s:answered', [a:buffer, a:request, question.buffer])
  call addsig#host#ask(question, Done, {'activity': 'typechecking', 'buffer': a:buffer})
endfunction

function! s:answered(buffer, request, snapshot, answer) abort
  let state = s:buffers[a:buffer]
  let state.open -= 1
  if state.open == 0
    unlet s:buffers[a:buffer]
  endif

  if !bufloaded(a:buffer)
    call addsig#ui#say('the buffer was closed; nothing added', 'warning', a:snapshot.path)
    return
  elseif addsig#buffer#still_holds(a:buffer, a:snapshot)
    call call(has_key(a:answer, 'files') ? 'addsig#propagate#accept' : 'addsig#buffer#accept', [a:buffer, a:answer])
    call addsig#ui#report(a:answer, a:buffer)
    call addsig#request#list_errors(a:buffer, a:answer, v:true)
  elseif !has_key(a:answer, 'hunks') || (a:request.selection.kind !=# 'all' && empty(a:answer.hunks + get(a:answer, 'files', [])))
    call addsig#ui#report({'message': a:answer.message, 'level': a:answer.level}, a:buffer)
  else
    call add(state.outdated, s:renewed(a:request, a:snapshot, a:answer))
  endif

  if state.open == 0 && !has_key(a:answer, 'is_cancelled')
    call s:ask_again(a:buffer, state.outdated)
  endif
endfunction

" The request to repeat after the text has changed. Lines may have moved, so top-level bindings are selected
" by name. For anything else, the Node process maps the old lines to the new ones.
function! s:renewed(request, snapshot, answer) abort
  if a:request.selection.kind ==# 'all' || a:request.selection.kind ==# 'names'
    return a:request
  elseif !empty(get(a:answer, 'names', []))
    return {'selection': {'kind': 'names', 'names': a:answer.names}, 'manner': a:request.manner}
  endif
  return extend({'chosen_in': a:snapshot.lines}, a:request)
endfunction

" Requests by name are merged, because applying one answer would outdate the others again.
function! s:ask_again(buffer, requests) abort
  let merged = []
  for request in a:requests
    let alike = filter(copy(merged), 'v:val.selection.kind ==# "names" && v:val.manner ==# request.manner')
    if request.selection.kind ==# 'names' && !empty(alike)
      call extend(alike[0].selection.names, request.selection.names)
    else
      call add(merged, request)
    endif
  endfor
  for request in merged
    call s:ask(a:buffer, request)
  endfor
endfunction

let &cpoptions = s:cpoptions
