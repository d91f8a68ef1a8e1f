" Takes a command's request from the question to the changed buffer.

let s:cpoptions = &cpoptions
set cpoptions&vim

" For each buffer with requests under way: how many are open, and which must be repeated because the text
" changed.
let s:buffers = {}
" For each buffer, how many lists of errors are still to come.
let s:listing = {}
" The cautions that the last command reported. The next command overrides them if it is the same one.
let s:override = {}

" Asks for signatures. The manner may set "update", "propagate" or "narrow".
function! addsig#request#sign(buffer, selection, manner = {}) abort
  let manner = extend(empty(s:override) ? {} : {'override': s:override}, a:manner)
  let s:override = {}
  call addsig#progress#claim()
  call s:ask(a:buffer, {'selection': a:selection, 'manner': manner})
endfunction

" Blocks until the commands given in a buffer are done. An interrupt cancels them, and goes on to end the caller.
function! addsig#request#await(buffer) abort
  try
    call addsig#defer#wait_until({-> !has_key(s:buffers, a:buffer) && !get(s:listing, a:buffer, 0)})
  finally
    call addsig#host#cancel(a:buffer)
  endtry
endfunction

" Completes an answer's list of errors. Signatures come from a part of the module so that they need not wait, and
" this asks about the rest. Unless the buffer changes meanwhile, Then gets the completed answer, or the same one if
" there is nothing to add.
function! addsig#request#list_errors(buffer, answer, Then) abort
  if !get(a:answer, 'errorsFollow', v:false)
    return a:Then(a:answer)
  endif
  let question = addsig#buffer#question(a:buffer, {'kind': 'all'}, {'action': 'errors', 'summary': a:answer.summary})
  let s:listing[a:buffer] = get(s:listing, a:buffer, 0) + 1
  call addsig#host#ask(question, function('s:listed', [a:buffer, question.buffer, a:answer, a:Then]), {'buffer': a:buffer})
endfunction

function! s:listed(buffer, snapshot, first, Then, answer) abort
  let s:listing[a:buffer] -= 1
  if bufloaded(a:buffer) && addsig#buffer#still_holds(a:buffer, a:snapshot) && !has_key(a:answer, 'is_cancelled')
    call a:Then(has_key(a:answer, 'summary') && len(a:answer.locations) > len(a:first.locations) ? a:answer : a:first)
  endif
endfunction

" Sends a request. A repeated one may have "chosen_in", the earlier text that its selection's line numbers refer to,
" and "others", the buffers to send even if they are not modified.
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
  if has_key(a:request, 'others')
    let question.unsaved = addsig#buffer#unsaved(a:buffer, a:request.others)
  endif
  let Done = function('s:answered', [a:buffer, a:request, question])
  call addsig#host#ask(question, Done, {'activity': 'typechecking', 'buffer': a:buffer})
endfunction

function! s:answered(buffer, request, question, answer) abort
  let state = s:buffers[a:buffer]
  let state.open -= 1
  if state.open == 0
    unlet s:buffers[a:buffer]
  endif

  " The user may type on after overriding a caution, so the override must outlast the text that it was given for.
  if has_key(a:answer, 'overridden')
    let a:request.manner.overridden = a:answer.overridden
  endif
  let snapshot = a:question.buffer
  if !bufloaded(a:buffer)
    call addsig#ui#say('the buffer was closed; nothing added', 'warning', snapshot.path)
    return
  elseif addsig#buffer#still_holds(a:buffer, snapshot)
    let renewed = has_key(a:answer, 'files') ? s:renewed_for_others(a:buffer, a:request, a:question, a:answer) : {}
    if empty(renewed)
      call s:accept(a:buffer, a:answer)
    else
      call add(state.outdated, renewed)
    endif
  elseif s:depends_on_text(a:request, a:answer)
    call add(state.outdated, s:renewed(a:request, snapshot, a:answer))
  else
    call addsig#ui#report({'message': a:answer.message, 'level': a:answer.level}, a:buffer)
  endif

  if state.open == 0 && !has_key(a:answer, 'is_cancelled')
    call s:ask_again(a:buffer, state.outdated)
  endif
endfunction

" Returns whether an answer is of no use once the text has changed. A failure or a mere message still is.
function! s:depends_on_text(request, answer) abort
  if has_key(a:answer, 'quickfix') || has_key(a:answer, 'override')
    return v:true
  endif
  return has_key(a:answer, 'hunks') && (a:request.selection.kind ==# 'all' || !empty(a:answer.hunks + get(a:answer, 'files', [])))
endfunction

function! s:accept(buffer, answer) abort
  let buffers = empty(get(a:answer, 'hunks', [])) ? [] : [a:buffer]
  let buffers += map(copy(get(a:answer, 'files', [])), 'v:val.buffer')
  let Accept = function(has_key(a:answer, 'files') ? 'addsig#propagate#accept' : 'addsig#buffer#accept', [a:buffer, a:answer])
  call addsig#undo#record(buffers, Accept)
  let s:override = get(a:answer, 'override', {})
  call addsig#ui#report(a:answer, a:buffer)
  call addsig#request#list_errors(a:buffer, a:answer, {whole -> addsig#ui#amend(a:answer, whole, a:buffer, v:true)})
endfunction

" Returns the request to repeat if another buffer does not hold the text that was checked, and otherwise {}.
function! s:renewed_for_others(buffer, request, question, answer) abort
  let others = get(a:request, 'others', {})
  if addsig#buffer#unsaved(a:buffer, others) !=# a:question.unsaved
    return a:request
  endif
  let differing = addsig#propagate#load(a:question, a:answer)
  return empty(differing) ? {} : extend({'others': extend(differing, others, 'keep')}, a:request, 'keep')
endfunction

" Returns the request to repeat after the text has changed. Lines may have moved, so top-level bindings are selected
" by name. For anything else, the Node process maps the old lines to the new ones.
function! s:renewed(request, snapshot, answer) abort
  if a:request.selection.kind ==# 'all' || a:request.selection.kind ==# 'names'
    return a:request
  elseif !empty(get(a:answer, 'names', []))
    return {'selection': {'kind': 'names', 'names': a:answer.names}, 'manner': a:request.manner}
  endif
  return extend({'chosen_in': a:snapshot.lines}, a:request)
endfunction

" Repeats requests. Those by name are merged, because applying one answer would outdate the others again.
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
