" The Node process: started on first use, asked questions, and watched while it owes answers.

let s:ROOT = expand('<sfile>:p:h:h:h')
let s:TICK_MS = 300
let s:transport = has('nvim') ? addsig#transport#neovim#new(s:ROOT) : addsig#transport#vim#new(s:ROOT)
let s:pending = {}
let s:last_id = 0
let s:ticker = 0

" Calls Done with exactly one answer, also when the process cannot start or dies.
" An activity is what the command line shows while the answer is slow to come.
function! addsig#host#ask(question, Done, activity = '') abort
  if !s:transport.is_running()
    call s:fail_all(s:death_notice(), 'error')
  endif
  let s:last_id += 1
  let id = s:last_id
  let s:pending[id] = {'done': a:Done, 'activity': a:activity, 'since': reltime()}
  let obstacle = s:transport.is_running() ? '' : addsig#host#obstacle()
  if empty(obstacle)
    try
      call s:transport.send(extend({'id': id}, a:question), addsig#options#get(bufnr(), 'node'))
    catch
      let obstacle = 'cannot send the request; is a function among the options? ' . v:exception
    endtry
  endif
  if !empty(obstacle)
    call addsig#host#receive({'id': id, 'answer': {'message': obstacle, 'level': 'error'}})
  elseif !s:ticker
    let s:ticker = timer_start(s:TICK_MS, function('s:tick'), {'repeat': -1})
  endif
endfunction

function! addsig#host#receive(message) abort
  if !has_key(s:pending, a:message.id)
    return
  elseif has_key(a:message, 'progress')
    let s:pending[a:message.id].activity = a:message.progress
  else
    let request = remove(s:pending, a:message.id)
    if has_key(request, 'is_shown')
      call addsig#ui#progress('')
    endif
    call request.done(a:message.answer)
  endif
endfunction

" Why the process cannot be started, or ''.
function! addsig#host#obstacle() abort
  let node = addsig#options#get(bufnr(), 'node')
  if !executable(node)
    return node . ' not found; install Node.js 20 or later, or set the option "node"'
  elseif !filereadable(s:ROOT . '/dist/vim.js') || !isdirectory(s:ROOT . '/node_modules')
    return 'plugin not built; run "npm ci" in ' . s:ROOT
  endif
  return ''
endfunction

function! addsig#host#stop() abort
  call s:transport.stop()
  call s:fail_all('the request was cancelled by a restart', 'warning')
endfunction

function! addsig#host#is_busy() abort
  return !empty(s:pending)
endfunction

" Lets answers come in until the condition holds, and returns whether it does.
function! addsig#host#wait_until(Condition, seconds) abort
  let start = reltime()
  while !a:Condition() && reltimefloat(reltime(start)) < a:seconds
    sleep 2m
  endwhile
  return a:Condition()
endfunction

function! s:tick(timer) abort
  if !s:transport.is_running()
    call s:fail_all(s:death_notice(), 'error')
  endif
  for request in filter(values(s:pending), '!empty(v:val.activity)')
    let seconds = reltimefloat(reltime(request.since))
    if seconds * 1000 >= s:TICK_MS
      let request.is_shown = v:true
      call addsig#ui#progress(printf('(%.0f s) %s', seconds, request.activity))
      break
    endif
  endfor
  if empty(s:pending)
    call timer_stop(a:timer)
    let s:ticker = 0
  endif
endfunction

function! s:death_notice() abort
  let clues = filter(copy(s:transport.errors), 'v:val =~# "Error"')
  return 'the Node process stopped; the next request starts another' . (empty(clues) ? '' : ': ' . clues[0])
endfunction

function! s:fail_all(message, level) abort
  for id in keys(s:pending)
    call addsig#host#receive({'id': id, 'answer': {'message': a:message, 'level': a:level}})
  endfor
endfunction
