" Makes the second write of on-save. To the user it is part of the first: same format, same backup, and no prompt.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:CHANGED_ON_DISK = 'not signed: another program has changed the file'
let s:is_under_way = v:false

" Returns what is needed to repeat the write of the current buffer that has just ended. "is_signed" and "mark" change
" when the signatures are put in.
function! addsig#rewrite#remember(snapshot) abort
  return {
        \ 'snapshot': a:snapshot,
        \ 'command': 'update' . (v:cmdbang ? '!' : '') . v:cmdarg,
        \ 'content': s:content(a:snapshot.path),
        \ 'can_redo': s:can_redo(),
        \ 'is_signed': v:false,
        \ 'mark': addsig#history#mark(),
        \ }
endfunction

function! addsig#rewrite#is_under_way() abort
  return s:is_under_way
endfunction

" Signs and writes a saved buffer, or with 0 a file that has been closed. Returns what prevented that, or ''.
function! addsig#rewrite#sign(buffer, save, answer) abort
  if s:content(a:save.snapshot.path) !=# a:save.content
    return s:CHANGED_ON_DISK
  endif
  return a:buffer > 0 ? s:sign_open(a:buffer, a:save, a:answer) : s:sign_closed(a:save, a:answer)
endfunction

" Signs a file that has been closed. It is loaded unseen by other plugins, and the buffer list is left as it was.
function! s:sign_closed(save, answer) abort
  let [was_known, ignored] = [bufexists(a:save.snapshot.path), &eventignore]
  set eventignore=all
  let buffer = bufadd(a:save.snapshot.path)
  try
    if !empty(addsig#buffer#load(buffer)) || !addsig#buffer#still_holds(buffer, a:save.snapshot) || getbufvar(buffer, '&readonly')
      return 'not signed: it was closed before the signatures came'
    endif
    call setbufvar(buffer, '&fixendofline', 0)
    return s:sign_open(buffer, a:save, a:answer)
  finally
    if !was_known || bufloaded(buffer)
      execute 'silent' (was_known ? 'bunload!' : 'bwipeout!') buffer
    endif
    let &eventignore = ignored
  endtry
endfunction

" Signs a loaded buffer as the current one, since no other can be written. The change for :AddSigUndo includes what the
" hooks of that write do.
function! s:sign_open(buffer, save, answer) abort
  return addsig#buffer#within(a:buffer, {-> addsig#undo#record([a:buffer], {-> s:sign_current(a:save, a:answer)})})
endfunction

function! s:sign_current(save, answer) abort
  if a:save.can_redo || s:can_redo()
    return 'not signed after an undo; the next edit and save will'
  elseif !s:is_file_unchanged()
    return s:CHANGED_ON_DISK
  endif
  " Silent, for the warning about changing a read-only file.
  silent let is_changed = addsig#buffer#accept(bufnr(), a:answer)
  if !is_changed
    return a:answer.message
  endif
  call extend(a:save, {'is_signed': v:true, 'mark': addsig#history#mark()})
  " With 'backup' off, 'writebackup' still guards the write, under another name than the first write's backup.
  let [backup, confirm] = [&backup, &confirm]
  let s:is_under_way = v:true
  try
    noautocmd set nobackup noconfirm
    execute 'silent lockmarks' a:save.command
    return ''
  catch
    return 'signatures added, but not saved: ' . v:exception
  finally
    noautocmd let [&backup, &confirm] = [backup, confirm]
    let s:is_under_way = v:false
  endtry
endfunction

" Returns whether the user has just undone something. An edit now would make redo impossible, and might put back the
" very signatures that were undone.
function! s:can_redo() abort
  let tree = undotree()
  return tree.seq_cur != tree.seq_last
endfunction

" Reads a file to compare it later, because timestamps are too coarse to show that another program has written it.
function! s:content(path) abort
  return filereadable(a:path) ? readfile(a:path, 'b') : []
endfunction

" Returns whether the file still has the buffer's text. A write prompts the user if the file's timestamp has changed, as
" when a hook of the first write ran a formatter. :checktime accepts the new timestamp silently if the text is the same.
function! s:is_file_unchanged() abort
  let s:file_change = 'time'
  let s:may_reload = &autoread
  let global = &g:autoread
  noautocmd setglobal noautoread
  " A local value that is not set cannot be restored in every version, so it is left alone.
  let is_set_locally = &autoread
  augroup addsig_rewrite
    autocmd FileChangedShell <buffer> call s:file_changed()
  augroup END
  try
    if is_set_locally
      noautocmd setlocal noautoread
    endif
    execute 'checktime' bufnr()
  finally
    noautocmd let &g:autoread = global
    if is_set_locally
      noautocmd setlocal autoread
    endif
    autocmd! addsig_rewrite FileChangedShell <buffer>
  endtry
  return s:file_change ==# 'time'
endfunction

function! s:file_changed() abort
  let s:file_change = v:fcs_reason
  let v:fcs_choice = v:fcs_reason ==# 'time' ? 'ask' : v:fcs_reason ==# 'changed' && s:may_reload ? 'reload' : ''
endfunction

let &cpoptions = s:cpoptions
