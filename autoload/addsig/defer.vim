" Answers arrive whenever GHCi is done, often in the middle of a command. Whatever they do to text, windows or
" the screen is held here until it cannot alter what the user's next keys do.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:POLL_MS = 50
let s:held = []
let s:timer = 0
let s:waits = 0

" Runs an action now if that is safe, and otherwise as soon as it is. Actions run in the order given.
function! addsig#defer#when_safe(Action) abort
  call add(s:held, a:Action)
  call s:release(v:false, 0)
endfunction

function! addsig#defer#is_holding() abort
  return !empty(s:held)
endfunction

" Blocks until the condition holds or the time is up, and returns whether it holds. Held actions run during
" the wait.
function! addsig#defer#wait_until(Condition, seconds = -1) abort
  let start = reltime()
  let s:waits += 1
  try
    call s:release(v:false, s:POLL_MS)
    while !a:Condition() && (a:seconds < 0 || reltimefloat(reltime(start)) < a:seconds)
      sleep 2m
    endwhile
  finally
    let s:waits -= 1
  endtry
  return a:Condition()
endfunction

function! addsig#defer#is_waiting() abort
  return s:waits > 0
endfunction

" Returns whether it is safe to act now. It is during a wait for addsig, in a script without a user, and in Normal mode
" with no command half typed. A timer's callback passes expand('<sfile>'), which Neovim before 0.10 needs to detect the
" last case.
function! addsig#defer#is_safe(call_stack = v:false) abort
  if s:waits > 0
    return v:true
  elseif mode(1) !~# (s:is_unattended() ? '^\%(nt\?\|c[ev]\)$' : '^nt\?$')
        \ || !empty(getcmdwintype() . reg_recording() . reg_executing())
    return v:false
  elseif s:is_unattended()
    return !s:is_register_chosen()
  elseif exists('*state')
    return state() =~# '^c*$'
  endif
  " Versions without state() run no callback after a count or a prefix such as "g". They do run one inside a
  " plugin's getchar(), which shows as a deeper Vim script or Lua call stack.
  return type(a:call_stack) == v:t_string && a:call_stack !~# '\.\.'
        \ && luaeval('debug.getinfo(2) == nil') && !s:is_register_chosen()
endfunction

function! s:is_unattended() abort
  return !v:vim_did_enter || (has('nvim') ? empty(nvim_list_uis()) : !has('ttyin') && !has('gui_running'))
endfunction

function! s:is_register_chosen() abort
  let default = &clipboard =~# 'unnamedplus' ? '+' : &clipboard =~# 'unnamed' ? '*' : '"'
  return v:register !=# default && v:register !=# '"'
endfunction

function! s:release(call_stack, retry_ms) abort
  try
    while !empty(s:held) && addsig#defer#is_safe(a:call_stack)
      call call(remove(s:held, 0), [])
    endwhile
  finally
    call timer_stop(s:timer)
    let s:timer = empty(s:held) ? 0 : timer_start(a:retry_ms, function('s:poll'))
  endtry
endfunction

" This polls, because no event reports every return to a safe state in every version.
function! s:poll(_timer) abort
  call s:release(expand('<sfile>'), s:POLL_MS)
endfunction

let &cpoptions = s:cpoptions
