" The public functions. Each command is one of them; see :help addsig-functions.

" How often a request is repeated because the buffer changed under it.
let s:MAX_REPEATS = 3

function! addsig#add(first = line('.'), last = a:first) abort
  call s:sign(bufnr(), {'kind': 'lines', 'first': a:first, 'last': a:last}, v:false, 0)
endfunction

function! addsig#add_all() abort
  call s:sign(bufnr(), {'kind': 'all'}, v:false, 0)
endfunction

function! addsig#add_local(first = 0, last = a:first) abort
  let selection = a:first > 0
        \ ? {'kind': 'local-lines', 'first': a:first, 'last': a:last}
        \ : {'kind': 'local-at', 'line': line('.'), 'column': addsig#buffer#cursor_column()}
  call s:sign(bufnr(), selection, v:false, 0)
endfunction

function! addsig#update(first = line('.'), last = a:first) abort
  call s:sign(bufnr(), {'kind': 'lines', 'first': a:first, 'last': a:last}, v:true, 0)
endfunction

function! addsig#toggle_preview() abort
  call addsig#ui#say('previews ' . (addsig#preview#toggle(bufnr()) ? 'on' : 'off'), 'info')
endfunction

function! addsig#info() abort
  call addsig#host#ask({'action': 'info', 'buffer': addsig#buffer#snapshot(bufnr())}, function('addsig#ui#report'))
endfunction

function! addsig#restart() abort
  call addsig#host#stop()
  call addsig#host#ask({'action': 'restart'}, function('addsig#ui#report'))
endfunction

" Returns whether every request was answered in time.
function! addsig#wait(seconds) abort
  return addsig#host#wait_until({-> !addsig#host#is_busy()}, a:seconds)
endfunction

function! s:sign(buffer, selection, update, repeats) abort
  if !getbufvar(a:buffer, '&modifiable')
    call addsig#ui#say('this buffer is not modifiable', 'error')
    return
  endif
  let request = {'buffer': a:buffer, 'selection': a:selection, 'update': a:update, 'repeats': a:repeats}
  let request.version = addsig#buffer#version(a:buffer)
  let question = addsig#buffer#question(a:buffer, a:selection, {'update': a:update})
  call addsig#host#ask(question, function('s:answered', [request]), 'typechecking')
endfunction

function! s:answered(request, answer) abort
  let buffer = a:request.buffer
  if !bufloaded(buffer)
    call addsig#ui#say('the buffer was closed; nothing added', 'warning')
  elseif addsig#buffer#version(buffer) ==# a:request.version
    call addsig#buffer#accept(buffer, a:answer)
    call addsig#ui#report(a:answer, buffer)
  elseif !has_key(a:answer, 'hunks') || (a:request.selection.kind !=# 'all' && empty(a:answer.hunks))
    call addsig#ui#say(a:answer.message, a:answer.level)
  else
    call s:repeat(a:request, a:answer.names)
  endif
endfunction

" Lines may have moved, but names have not.
function! s:repeat(request, names) abort
  let is_all = a:request.selection.kind ==# 'all'
  if a:request.repeats >= s:MAX_REPEATS || (!is_all && empty(a:names))
    call addsig#ui#say('the buffer changed meanwhile; nothing added', 'warning')
  else
    let selection = is_all ? a:request.selection : {'kind': 'names', 'names': a:names}
    call s:sign(a:request.buffer, selection, a:request.update, a:request.repeats + 1)
  endif
endfunction
