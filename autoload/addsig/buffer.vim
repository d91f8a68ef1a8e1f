" Reads and changes a buffer. addsig#buffer#accept() is the only function that touches the user's text.

let s:cpoptions = &cpoptions
set cpoptions&vim

" A name such as fugitive://… belongs to a plugin, which decides what reading and writing it mean.
let s:URL = '^\a[[:alnum:]+.-]\+://'

function! addsig#buffer#path(buffer) abort
  let unnamed = getbufvar(a:buffer, '&filetype') ==# 'lhaskell' ? 'Untitled.lhs' : 'Untitled.hs'
  return fnamemodify(empty(bufname(a:buffer)) ? unnamed : bufname(a:buffer), ':p')
endfunction

" Returns whether a buffer is an ordinary Haskell file, to which on-save and automatic previews apply. The filetype
" alone does not tell, since hsc2hs files have it too. It only decides for files without an extension, such as scripts.
function! addsig#buffer#is_haskell(buffer) abort
  if !empty(getbufvar(a:buffer, '&buftype')) || bufname(a:buffer) =~# s:URL
    return v:false
  endif
  let extension = fnamemodify(bufname(a:buffer), ':e')
  return extension =~# '^l\?hs$' || (empty(extension) && getbufvar(a:buffer, '&filetype') =~# '^l\?haskell$')
endfunction

" Returns whether the buffer still matches a snapshot. This compares the text, because a write also advances
" b:changedtick.
function! addsig#buffer#still_holds(buffer, snapshot) abort
  return addsig#buffer#path(a:buffer) ==# a:snapshot.path && getbufline(a:buffer, 1, '$') ==# a:snapshot.lines
endfunction

function! addsig#buffer#snapshot(buffer) abort
  return {
        \ 'path': addsig#buffer#path(a:buffer),
        \ 'isUrl': bufname(a:buffer) =~# s:URL,
        \ 'lines': getbufline(a:buffer, 1, '$'),
        \ 'options': addsig#options#layers(a:buffer),
        \ 'textwidth': getbufvar(a:buffer, '&textwidth'),
        \ }
endfunction

function! addsig#buffer#question(buffer, selection, manner = {}) abort
  let question = {'action': 'annotate', 'selection': a:selection, 'buffer': addsig#buffer#snapshot(a:buffer)}
  return extend(extend(question, {'unsaved': addsig#buffer#unsaved(a:buffer)}), a:manner)
endfunction

" Returns the texts that must not be read from disk: those of the other modified Haskell buffers, and those of any
" further buffers, which are given by path.
function! addsig#buffer#unsaved(buffer, further = {}) abort
  let buffers = filter(copy(a:further), 'bufloaded(v:val)')
  for info in getbufinfo({'bufloaded': 1, 'bufmodified': 1})
    if info.bufnr != a:buffer && !empty(info.name) && addsig#buffer#is_haskell(info.bufnr)
      let buffers[info.name] = info.bufnr
    endif
  endfor
  return map(sort(keys(buffers)), {_, path -> {'path': path, 'lines': getbufline(buffers[path], 1, '$')}})
endfunction

" Loads a buffer without showing it. Returns why it cannot be loaded, or ''.
function! addsig#buffer#load(buffer) abort
  if bufloaded(a:buffer)
    return ''
  endif
  " The editor's own warning about a swap file fills the screen, and cannot be answered from here.
  let shortmess = &shortmess
  try
    noautocmd set shortmess+=A
    silent call bufload(a:buffer)
  finally
    noautocmd let &shortmess = shortmess
  endtry
  if s:has_other_swap_file(a:buffer)
    silent execute 'bunload!' a:buffer
    return 'it has a swap file; open it to decide about that, and try again'
  endif
  return ''
endfunction

" Returns whether another editor has the file open, or a crash has left changes to recover. The editor then finds the
" name ending in ".swp" taken. In a shared folder, a file of the same name elsewhere may have taken it instead.
function! s:has_other_swap_file(buffer) abort
  let own = swapname(a:buffer)
  if empty(own) || own =~# 'swp$'
    return v:false
  endif
  let owner = fnamemodify(get(swapinfo(own[: -4] . 'swp'), 'fname', ''), ':p')
  return !filereadable(owner) || resolve(owner) ==# resolve(addsig#buffer#path(a:buffer))
endfunction

" Returns the cursor's column in UTF-16 code units, counted from 1.
function! addsig#buffer#cursor_column() abort
  let before = str2list(strpart(getline('.'), 0, col('.') - 1))
  return len(before) + len(filter(before, 'v:val > 0xFFFF')) + 1
endfunction

" Calls a function with a loaded buffer as the current one, and returns its result. The user's windows stay as they are.
function! addsig#buffer#within(buffer, Action) abort
  let command = 'let result = a:Action()'
  let windows = win_findbuf(a:buffer)
  if a:buffer == bufnr()
    execute command
  elseif !empty(windows)
    call win_execute(windows[0], command)
  elseif has('nvim')
    let window = {'relative': 'editor', 'row': 0, 'col': 0, 'width': 1, 'height': 1, 'noautocmd': v:true}
    let window = nvim_open_win(a:buffer, v:false, window)
    try
      call win_execute(window, command)
    finally
      noautocmd call nvim_win_hide(window)
    endtry
  else
    let previous = win_getid()
    execute 'silent noautocmd keepalt keepjumps tab sbuffer' a:buffer
    try
      execute command
    finally
      noautocmd hide
      noautocmd call win_gotoid(previous)
    endtry
  endif
  return result
endfunction

" Applies an answer as one undo step, and returns whether the text changed. If the answer cannot be applied,
" its message is replaced by the reason.
function! addsig#buffer#accept(buffer, answer) abort
  let hunks = get(a:answer, 'hunks', [])
  if empty(hunks)
    return v:false
  endif
  let obstacle = addsig#buffer#obstacle(a:buffer, hunks)
  if !empty(obstacle)
    call addsig#buffer#refuse(a:answer, obstacle)
    return v:false
  endif
  call s:close_undo_step(a:buffer)
  for hunk in reverse(copy(hunks))
    call s:apply(a:buffer, hunk)
  endfor
  call s:close_undo_step(a:buffer)
  call addsig#preview#forget(a:buffer)
  return v:true
endfunction

" Turns an answer into an error that has only this message.
function! addsig#buffer#refuse(answer, message) abort
  call extend(filter(a:answer, 0), {'message': a:message, 'level': 'error', 'locations': []})
endfunction

" Returns why some hunks cannot be applied, or ''.
function! addsig#buffer#obstacle(buffer, hunks) abort
  if !getbufvar(a:buffer, '&modifiable')
    return 'this buffer is not modifiable'
  endif
  " Bytes that are not valid in 'encoding' do not survive the trip to Node and back.
  for hunk in a:hunks
    if !empty(hunk.old) && getbufline(a:buffer, hunk.line, hunk.line + len(hunk.old) - 1) !=# hunk.old
      return printf('line %d has invalid bytes and would have to change; reopen the file with :edit ++enc', hunk.line)
    endif
  endfor
  return ''
endfunction

" Ends the current undo step. Setting 'undolevels' does that, even if its value stays the same.
function! s:close_undo_step(buffer) abort
  call setbufvar(a:buffer, '&undolevels', getbufvar(a:buffer, '&l:undolevels'))
endfunction

" Applies one hunk. Lines are overwritten in place, never deleted and added again, so that marks and folds stay on them.
" With :keepjumps, "g;" and the "." mark still lead to the user's own last edit.
function! s:apply(buffer, hunk) abort
  let [first, old] = [a:hunk.line, a:hunk.old]
  let rest = a:hunk.new[a:hunk.above :]
  let kept = min([len(old), len(rest)])
  if len(rest) > kept
    keepjumps call appendbufline(a:buffer, first + kept - 1, rest[kept :])
  elseif len(old) > kept
    silent keepjumps call deletebufline(a:buffer, first + kept, first + len(old) - 1)
  endif
  if kept > 0
    let cursors = map(win_findbuf(a:buffer), '[v:val, getcurpos(v:val)]')
    keepjumps call setbufline(a:buffer, first, rest[: kept - 1])
    for [window, cursor] in filter(cursors, 'v:val[1][1] == first && v:val[1][2] > a:hunk.unchangedBytes')
      let column = max([1, cursor[2] + len(rest[0]) - len(old[0])])
      call win_execute(window, printf('call cursor(%d, %d)', first, column))
    endfor
  endif
  if a:hunk.above > 0
    keepjumps call appendbufline(a:buffer, first - 1, a:hunk.new[: a:hunk.above - 1])
  endif
endfunction

let &cpoptions = s:cpoptions
