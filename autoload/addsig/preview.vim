" Shows missing signatures as virtual text. A buffer has b:addsig_preview once previews have been on or off in it.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:NAME = 'addsig_preview'

" Drawing moves no text, so previews may keep up with typing.
let s:DRAWING_MODES = '^i$'

augroup addsig_preview_layout
  autocmd!
  autocmd BufWinEnter,WinEnter,WinScrolled,VimResized,DiffUpdated,CursorHold * call s:follow_layout()
  autocmd BufWritePost * call s:follow_import(str2nr(expand('<abuf>')))
  autocmd OptionSet diff,number,relativenumber,numberwidth,signcolumn,foldcolumn call s:follow_layout()
augroup END

" Turns previews on in a buffer that the option covers, unless the user has chosen for that buffer.
function! addsig#preview#follow_option(buffer) abort
  if empty(s:state(a:buffer)) && addsig#buffer#is_haskell(a:buffer) && addsig#options#is_on(a:buffer, 'preview')
    call addsig#preview#toggle(a:buffer)
  endif
endfunction

" Returns whether previews are now on.
function! addsig#preview#toggle(buffer) abort
  let is_on = !get(s:state(a:buffer), 'is_on', v:false)
  call timer_stop(get(s:state(a:buffer), 'timer', 0))
  call setbufvar(a:buffer, s:NAME, {'is_on': is_on, 'shown': [], 'lines': 0, 'layout': {}, 'timer': 0, 'cursor_timer': 0, 'is_asking': v:false})
  augroup addsig_preview
    execute printf('autocmd! * <buffer=%d>', a:buffer)
    if is_on
      execute printf('autocmd TextChanged,TextChangedI,TextChangedP,BufEnter <buffer=%d> call s:changed(%d)', a:buffer, a:buffer)
      execute printf('autocmd CursorMoved <buffer=%d> call s:moved(%d)', a:buffer, a:buffer)
      call s:refresh(a:buffer)
    endif
  augroup END
  call s:draw(a:buffer, [])
  return is_on
endfunction

" Clears the previews after signatures have been added, since they would now show as duplicates.
function! addsig#preview#forget(buffer) abort
  if get(s:state(a:buffer), 'is_on', v:false)
    call s:draw(a:buffer, [])
    call s:changed(a:buffer)
  endif
endfunction

function! s:state(buffer) abort
  return getbufvar(a:buffer, s:NAME, {})
endfunction

function! s:changed(buffer) abort
  let state = s:state(a:buffer)
  if !empty(state)
    call s:draw(a:buffer, s:still_valid(a:buffer))
    call timer_stop(state.timer)
    let state.timer = timer_start(s:delay(a:buffer), {-> s:refresh(a:buffer)})
  endif
endfunction

" Returns the previews that can stay until the next answer: those whose binding's line is unchanged, in place or
" shifted.
function! s:still_valid(buffer) abort
  let state = s:state(a:buffer)
  let shift = s:line_count(a:buffer) - state.lines
  let kept = []
  for preview in state.shown
    let lines = filter([preview.line, preview.line + shift], 'v:val > 0 && getbufline(a:buffer, v:val) ==# [preview.anchor]')
    if len(uniq(lines)) == 1
      call add(kept, extend(preview, {'line': lines[0]}))
    endif
  endfor
  return kept
endfunction

function! s:moved(buffer) abort
  let state = s:state(a:buffer)
  call timer_stop(state.cursor_timer)
  let state.cursor_timer = timer_start(s:delay(a:buffer), {-> s:ask_ahead(a:buffer)})
endfunction

function! s:delay(buffer) abort
  return float2nr(addsig#options#get(a:buffer, 'preview_delay') * 1000)
endfunction

" Asks about the binding at the cursor before the user does. Previews are verified as one set. Verifying the one at the
" cursor alone, ahead of time, lets :AddSig answer from the cache.
function! s:ask_ahead(buffer) abort
  if a:buffer == bufnr() && mode() ==# 'n' && !empty(get(s:state(a:buffer), 'shown', [])) && !addsig#host#is_busy()
    let selection = {'kind': 'lines', 'first': line('.'), 'last': line('.')}
    call addsig#host#ask(addsig#buffer#question(a:buffer, selection, {'preview': v:true}), {_ -> 0})
  endif
endfunction

function! s:refresh(buffer) abort
  let state = s:state(a:buffer)
  if bufloaded(a:buffer) && get(state, 'is_on', v:false) && !state.is_asking
    let state.is_asking = v:true
    let question = addsig#buffer#question(a:buffer, {'kind': 'all'}, {'preview': v:true})
    call addsig#host#ask(question, function('s:answered', [a:buffer, state, question.buffer]), {'modes': s:DRAWING_MODES})
  endif
endfunction

function! s:answered(buffer, state, snapshot, answer) abort
  let a:state.is_asking = v:false
  if !bufloaded(a:buffer) || s:state(a:buffer) isnot a:state
    return
  elseif !addsig#buffer#still_holds(a:buffer, a:snapshot)
    call s:changed(a:buffer)
    return
  endif
  let previews = get(a:answer, 'previews', [])
  for preview in previews
    let preview.anchor = getbufline(a:buffer, preview.line)[0]
  endfor
  call s:draw(a:buffer, previews)
  call s:ask_ahead(a:buffer)
  " Code that does not compile is normal while typing.
  if a:answer.level !=# 'warning'
    let outcome = {'message': a:answer.message, 'level': a:answer.level}
    call addsig#defer#when_safe({-> addsig#ui#report_quietly(outcome, a:buffer, a:snapshot.path)})
  endif
endfunction

function! s:line_count(buffer) abort
  return getbufinfo(a:buffer)[0].linecount
endfunction

function! s:draw(buffer, previews) abort
  let layout = addsig#draw#layout(a:buffer)
  call extend(s:state(a:buffer), {'shown': a:previews, 'lines': s:line_count(a:buffer), 'layout': layout})
  call addsig#draw#previews(a:buffer, a:previews, layout)
endfunction

" Refreshes the previews in the other buffers in view, since they may import the written one. One out of view is
" refreshed when it is entered.
function! s:follow_import(written) abort
  for buffer in addsig#buffer#is_haskell(a:written) ? uniq(sort(tabpagebuflist())) : []
    if buffer != a:written && get(s:state(buffer), 'is_on', v:false)
      call s:changed(buffer)
    endif
  endfor
endfunction

function! s:follow_layout() abort
  for buffer in uniq(sort(tabpagebuflist()))
    let state = s:state(buffer)
    if !empty(get(state, 'shown', [])) && state.layout !=# addsig#draw#layout(buffer)
      call s:draw(buffer, s:still_valid(buffer))
    endif
  endfor
endfunction

let &cpoptions = s:cpoptions
