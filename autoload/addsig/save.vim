" Signatures on save. The user's write goes through first, untouched. When the answer comes, and if nothing
" has changed since, the buffer is signed and written once more.

let s:cpoptions = &cpoptions
set cpoptions&vim

" The number of saves that await an answer, for each buffer that has any.
let s:awaited = {}
let s:is_writing = v:false

augroup addsig_save
  autocmd!
  autocmd QuitPre * nested if s:is_about_to_unload(bufnr()) | call s:finish() | endif
  autocmd ExitPre,VimLeavePre * nested call s:finish()
augroup END

function! addsig#save#written(buffer, file) abort
  let is_own_file = fnamemodify(a:file, ':p') ==# addsig#buffer#path(a:buffer)
  if s:is_writing || !is_own_file || !addsig#buffer#is_haskell(a:buffer)
        \ || !addsig#options#is_on(a:buffer, 'on_save') || !getbufvar(a:buffer, '&modifiable')
    return
  endif
  let s:awaited[a:buffer] = get(s:awaited, a:buffer, 0) + 1
  let question = addsig#buffer#question(a:buffer, {'kind': 'all'})
  let saved = {'buffer': question.buffer, 'file': s:file_state(question.buffer.path)}
  call addsig#host#ask(question, function('s:answered', [a:buffer, saved]))
endfunction

function! s:answered(buffer, saved, answer) abort
  call filter(map(s:awaited, 'v:val - (v:key == a:buffer)'), 'v:val > 0')
  " By the text and not by b:changedtick, which a write itself advances.
  let is_current = bufloaded(a:buffer) && !getbufvar(a:buffer, '&modified')
        \ && addsig#buffer#path(a:buffer) ==# a:saved.buffer.path
        \ && getbufline(a:buffer, 1, '$') ==# a:saved.buffer.lines
  if !is_current || (!empty(get(a:answer, 'hunks', [])) && s:file_state(a:saved.buffer.path) !=# a:saved.file)
    return
  endif
  if addsig#buffer#accept(a:buffer, a:answer)
    let s:is_writing = v:true
    try
      call s:write(a:buffer)
    catch
      call extend(a:answer, {'message': 'signatures added, but not saved: ' . v:exception, 'level': 'error'})
    finally
      let s:is_writing = v:false
    endtry
  endif
  call addsig#ui#report_quietly(a:answer, a:buffer)
endfunction

" Times are too coarse to show that another program has written the file since.
function! s:file_state(path) abort
  return filereadable(a:path) ? readfile(a:path, 'b') : []
endfunction

function! s:write(buffer) abort
  let command = 'silent update'
  let windows = win_findbuf(a:buffer)
  if a:buffer == bufnr()
    execute command
  elseif !empty(windows)
    call win_execute(windows[0], command)
  elseif has('nvim')
    call luaeval('vim.api.nvim_buf_call(_A[1], function() vim.cmd(_A[2]) end)', [a:buffer, command])
  else
    let previous = win_getid()
    execute 'silent noautocmd tab sbuffer' a:buffer
    try
      execute command
    finally
      noautocmd hide
      noautocmd call win_gotoid(previous)
    endtry
  endif
endfunction

function! s:is_about_to_unload(buffer) abort
  return has_key(s:awaited, a:buffer) && !&hidden && len(win_findbuf(a:buffer)) == 1
endfunction

" The files are saved already, so giving up loses nothing but the signatures.
function! s:finish() abort
  if empty(s:awaited) || v:dying
    return
  endif
  let seconds = addsig#options#get(str2nr(keys(s:awaited)[0]), 'quit_wait')
  call addsig#host#wait_until({-> empty(s:awaited)}, seconds)
  let s:awaited = {}
endfunction

let &cpoptions = s:cpoptions
