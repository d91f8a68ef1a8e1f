" Signatures on save. The user's write goes through first, untouched. When the answer comes, and if nothing
" has changed since, the buffer is signed and written once more.

let s:cpoptions = &cpoptions
set cpoptions&vim

" Seconds to leave a warning on the screen before quitting, the same as the editors' own delay.
let s:READING_TIME = '1'
" For each file, its latest save, until that is answered.
let s:saves = {}
let s:is_quitting = v:false

augroup addsig_save
  autocmd!
  autocmd ExitPre,VimLeavePre * nested call s:finish()
augroup END

" Handles BufWritePre.
function! addsig#save#writing(buffer) abort
  if !addsig#rewrite#is_under_way()
    call addsig#stale#before_write(a:buffer)
  endif
endfunction

" Handles BufWritePost, where the written buffer is the current one.
function! addsig#save#written(buffer, file) abort
  let path = addsig#buffer#path(a:buffer)
  if addsig#rewrite#is_under_way() || fnamemodify(a:file, ':p') !=# path || !addsig#buffer#is_haskell(a:buffer)
    return
  elseif addsig#options#is_on(a:buffer, 'on_save') && s:has_conflict(a:buffer)
    let complaint = {'message': 'not signed: the file has merge-conflict markers', 'level': 'warning'}
    call addsig#defer#when_safe({-> addsig#ui#report_quietly(complaint, a:buffer, path)})
  elseif addsig#options#is_on(a:buffer, 'on_save')
    let question = addsig#buffer#question(a:buffer, {'kind': 'all'}, {'owned': addsig#owned#get()})
    let save = addsig#rewrite#remember(question.buffer)
    call extend(save, {'buffer': a:buffer, 'quit_wait': addsig#options#get(a:buffer, 'quit_wait')})
    let s:saves[path] = save
    call addsig#progress#claim()
    call addsig#host#ask(question, function('s:answered', [save]))
  elseif addsig#options#are_misspelt(a:buffer)
    " The misspelt option may have been meant as on_save, so the user should hear about it.
    let question = {'action': 'check-options', 'buffer': addsig#buffer#snapshot(a:buffer)}
    call addsig#host#ask(question, {answer -> addsig#ui#report_quietly(answer, a:buffer, path)})
  endif
endfunction

" Returns whether a buffer has merge-conflict markers. Either end of a conflict is enough, since the other may have been
" deleted already.
function! s:has_conflict(buffer) abort
  return match(getbufline(a:buffer, 1, '$'), '^\%(<\{7,}\|>\{7,}\)\%( \|$\)') >= 0
endfunction

function! s:answered(save, answer) abort
  let path = a:save.snapshot.path
  if get(s:saves, path, {}) isnot a:save
    return
  endif
  unlet s:saves[path]
  " The file may have been closed and opened again, under another number.
  let buffer = get(filter(getbufinfo({'bufloaded': 1}), 'v:val.name ==# path'), 0, {'bufnr': 0}).bufnr
  " If the user has typed since, their next save will sign the file.
  if buffer > 0 && (getbufvar(buffer, '&modified') || !addsig#buffer#still_holds(buffer, a:save.snapshot))
    return
  endif
  let obstacle = empty(get(a:answer, 'hunks', [])) ? '' : addsig#rewrite#sign(buffer, a:save, a:answer)
  if has_key(a:answer, 'owned') && (empty(a:answer.hunks) || a:save.is_signed)
    call addsig#owned#set(buffer > 0 ? buffer : a:save.buffer, a:answer.owned, a:save.mark)
  endif
  let answer = empty(obstacle) ? a:answer : {'message': obstacle, 'level': 'warning'}
  call addsig#ui#report_quietly(answer, buffer > 0 ? buffer : -1, path)
  if buffer > 0 && has_key(answer, 'summary') && !s:is_quitting
    call addsig#request#list_errors(buffer, answer, function('s:listed', [buffer, answer]))
  endif
endfunction

function! s:listed(buffer, first, answer) abort
  call addsig#ui#amend(a:first, a:answer, a:buffer, v:false)
  call addsig#stale#check(a:buffer, a:answer)
endfunction

" Waits for the open saves before the editor quits. The files are saved already, so giving up loses nothing but the
" signatures.
function! s:finish() abort
  call filter(s:saves, '!v:val.can_redo')
  if empty(s:saves) || v:dying
    return
  endif
  let seconds = values(s:saves)[0].quit_wait
  call addsig#ui#flash(printf('saved; waiting up to %s s for signatures', string(seconds)))
  let s:is_quitting = v:true
  try
    if !addsig#defer#wait_until({-> empty(s:saves)}, seconds)
      call addsig#ui#say('gave up waiting to sign ' . join(map(keys(s:saves), 'fnamemodify(v:val, ":t")'), ', '), 'warning')
      redraw
      execute 'sleep' s:READING_TIME
    endif
  catch /^Vim:Interrupt$/
    " CTRL-C ends the wait, and not the quitting.
  finally
    let [s:saves, s:is_quitting] = [{}, v:false]
  endtry
endfunction

let &cpoptions = s:cpoptions
