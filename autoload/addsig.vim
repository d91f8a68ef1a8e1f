" The public functions. Each command is one of them; see :help addsig-functions.

let s:cpoptions = &cpoptions
set cpoptions&vim

function! addsig#add(first = line('.'), last = a:first) abort
  call addsig#request#sign(bufnr(), {'kind': 'lines', 'first': a:first, 'last': a:last})
endfunction

function! addsig#add_all() abort
  call addsig#request#sign(bufnr(), {'kind': 'all'})
endfunction

function! addsig#add_local(first = 0, last = a:first) abort
  let selection = a:first > 0
        \ ? {'kind': 'local-lines', 'first': a:first, 'last': a:last}
        \ : {'kind': 'local-at', 'line': line('.'), 'column': addsig#buffer#cursor_column()}
  call addsig#request#sign(bufnr(), selection)
endfunction

function! addsig#update(first = line('.'), last = a:first) abort
  call addsig#request#sign(bufnr(), {'kind': 'lines', 'first': a:first, 'last': a:last}, {'update': v:true})
endfunction

function! addsig#propagate(first = line('.'), last = a:first) abort
  let manner = {'update': v:true, 'propagate': v:true}
  call addsig#request#sign(bufnr(), {'kind': 'lines', 'first': a:first, 'last': a:last}, manner)
endfunction

function! addsig#narrow(first = line('.'), last = a:first) abort
  call addsig#request#sign(bufnr(), {'kind': 'lines', 'first': a:first, 'last': a:last}, {'narrow': v:true})
endfunction

function! addsig#undo() abort
  call addsig#undo#last()
endfunction

function! addsig#toggle_preview() abort
  call addsig#ui#say('previews ' . (addsig#preview#toggle(bufnr()) ? 'on' : 'off'), 'info')
endfunction

function! addsig#info() abort
  call addsig#info#open()
endfunction

function! addsig#cancel() abort
  if addsig#host#cancel() + addsig#build#cancel() == 0
    call addsig#ui#say('nothing to cancel', 'info')
  endif
endfunction

function! addsig#restart() abort
  call addsig#host#stop()
  call addsig#host#ask({'action': 'restart'}, {answer -> addsig#ui#say(answer.message, answer.level)})
endfunction

function! addsig#build() abort
  call addsig#build#start()
endfunction

" Returns whether every request was answered in time.
function! addsig#wait(seconds) abort
  return addsig#defer#wait_until({-> !addsig#host#is_busy()}, a:seconds < 0 ? 0 : a:seconds)
endfunction

let &cpoptions = s:cpoptions
