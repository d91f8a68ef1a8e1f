" Manages the Node process: starts it on first use, sends it requests, and watches it while answers are
" pending.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:ROOT = expand('<sfile>:p:h:h:h')
let s:TICK_MS = 300
let s:transport = has('nvim') ? addsig#transport#neovim#new(s:ROOT) : addsig#transport#vim#new(s:ROOT)
let s:pending = {}
let s:last_id = 0
let s:ticker = 0

" Calls Done with exactly one answer, also when the process cannot start or dies, and only at a safe moment.
" Settings:
"   activity  what the progress line shows while the answer is slow to come
"   buffer    the buffer whose command this is, by which it can be cancelled
"   report    a function for the lines that come ahead of the answer
"   modes     a pattern for other modes in which Done does no harm
function! addsig#host#ask(question, Done, settings = {}) abort
  if !s:transport.is_running()
    call s:fail(keys(s:pending), s:exit_message())
  endif
  let s:last_id += 1
  let id = s:last_id
  let s:pending[id] = extend({'done': a:Done, 'since': reltime(), 'activity': '', 'buffer': 0, 'modes': '^$'}, a:settings)
  let obstacle = s:transport.is_running() ? '' : addsig#host#obstacle()
  if empty(obstacle)
    try
      call s:transport.send(extend({'id': id}, a:question), addsig#options#node(bufnr()))
    catch
      let obstacle = 'cannot send the request; is a function among the options? ' . v:exception
    endtry
  endif
  if !empty(obstacle)
    call s:fail([id], obstacle)
  elseif !s:ticker
    let s:ticker = timer_start(s:TICK_MS, function('s:tick'), {'repeat': -1})
  endif
endfunction

function! addsig#host#receive(message) abort
  if !has_key(s:pending, a:message.id)
    return
  elseif has_key(a:message, 'progress')
    let s:pending[a:message.id].activity = a:message.progress
    return
  elseif has_key(a:message, 'report')
    call addsig#defer#when_safe(function(s:pending[a:message.id].report, [a:message.report]))
    return
  endif
  let request = remove(s:pending, a:message.id)
  if has_key(request, 'is_shown')
    call addsig#defer#when_safe(function('addsig#progress#clear'))
  endif
  if mode(1) =~# request.modes
    call request.done(a:message.answer)
  else
    call addsig#defer#when_safe({-> request.done(a:message.answer)})
  endif
endfunction

" Returns why the process cannot be started, or ''.
function! addsig#host#obstacle() abort
  let node = addsig#options#node(bufnr())
  if !executable(node)
    return node . ' not found; install Node.js 20 or later, or set the option "node"'
  endif
  return addsig#build#obstacle()
endfunction

" Cancels the commands of one buffer, or else every request. Returns how many there were.
function! addsig#host#cancel(buffer = 0) abort
  let ids = keys(filter(copy(s:pending), 'a:buffer == 0 || v:val.buffer == a:buffer'))
  if !empty(ids) && s:transport.is_running()
    call addsig#host#ask({'action': 'cancel', 'ids': map(copy(ids), 'str2nr(v:val)')}, {_ -> 0})
  endif
  call s:answer_as_cancelled(ids, 'cancelled')
  return len(ids)
endfunction

function! addsig#host#stop() abort
  call s:transport.stop()
  call s:answer_as_cancelled(keys(s:pending), 'the request was cancelled by a restart')
endfunction

" Makes the next request start a process with the code that is built now. Neovim's stock host cannot be stopped.
function! addsig#host#forget() abort
  call addsig#host#stop()
  if s:transport.is_running()
    call s:transport.send({'id': 0, 'action': 'restart'}, '')
    let s:transport.channel = 0
  endif
endfunction

" Returns whether an answer is still to come, or still to be acted on.
function! addsig#host#is_busy() abort
  return !empty(s:pending) || addsig#build#is_under_way() || addsig#defer#is_holding()
endfunction

function! s:tick(timer) abort
  if !s:transport.is_running()
    call s:fail(keys(s:pending), s:exit_message())
  endif
  let slow = filter(values(s:pending), '!empty(v:val.activity) && s:seconds(v:val) * 1000 >= s:TICK_MS')
  if !empty(slow) && addsig#defer#is_safe(expand('<sfile>'))
    let slow[0].is_shown = v:true
    call addsig#progress#show(slow[0].activity, s:seconds(slow[0]))
  endif
  if empty(s:pending)
    call timer_stop(a:timer)
    let s:ticker = 0
  endif
endfunction

function! s:seconds(request) abort
  return reltimefloat(reltime(a:request.since))
endfunction

function! s:exit_message() abort
  let clues = filter(copy(s:transport.errors), 'v:val =~# "Error"')
  return 'the Node process stopped; the next request starts another' . (empty(clues) ? '' : ': ' . clues[0])
endfunction

function! s:fail(ids, message) abort
  for id in a:ids
    call addsig#host#receive({'id': id, 'answer': {'message': a:message, 'level': 'error'}})
  endfor
endfunction

function! s:answer_as_cancelled(ids, message) abort
  for id in a:ids
    call addsig#host#receive({'id': id, 'answer': {'message': a:message, 'level': 'warning', 'is_cancelled': v:true}})
  endfor
endfunction

let &cpoptions = s:cpoptions
