" Applies an answer that changes several files: in their buffers, and in all of them or none.

let s:cpoptions = &cpoptions
set cpoptions&vim

" Loads the other files of an answer, and gives each its "buffer". Returns, by path, the buffers whose text is not the
" one that was checked, as happens when the editor decodes a file or the user has saved it meanwhile. If a file cannot
" be changed, the answer loses its edits and gets the reason as its message.
function! addsig#propagate#load(question, answer) abort
  let sent = map(copy(a:question.unsaved), 'v:val.path')
  let differing = {}
  for file in a:answer.files
    let obstacle = s:load(file)
    if empty(obstacle) && index(sent, file.path) < 0 && getbufline(file.buffer, 1, '$') !=# file.lines
      let differing[file.path] = file.buffer
      let obstacle = s:is_behind_file(file) ? 'it has changed on disk; reload it with :edit, and try again' : ''
    endif
    if !empty(obstacle)
      call s:refuse(a:answer, file, obstacle)
      return {}
    endif
  endfor
  return differing
endfunction

" Changes the buffers of an answer that addsig#propagate#load() has passed.
function! addsig#propagate#accept(buffer, answer) abort
  let own = {'buffer': a:buffer, 'path': addsig#buffer#path(a:buffer), 'hunks': a:answer.hunks}
  let files = filter(a:answer.files + [own], '!empty(v:val.hunks)')
  for file in files
    let obstacle = addsig#buffer#obstacle(file.buffer, file.hunks)
    if !empty(obstacle) || (file isnot own && getbufvar(file.buffer, '&readonly'))
      return s:refuse(a:answer, file, empty(obstacle) ? 'it is read-only' : obstacle)
    endif
  endfor
  for file in files
    if file isnot own
      call setbufvar(file.buffer, '&buflisted', 1)
      " This clears any notice of a stale signature there.
      call addsig#reasons#offer(file.buffer, [], v:false)
    endif
    call addsig#buffer#accept(file.buffer, file)
  endfor
endfunction

" Returns why the file cannot be loaded, or ''.
function! s:load(file) abort
  let a:file.buffer = bufadd(a:file.path)
  return addsig#buffer#load(a:file.buffer)
endfunction

" Returns whether an unmodified buffer shows an older version of its file. Only ASCII is compared, since the editor
" decodes the rest.
function! s:is_behind_file(file) abort
  let Ascii = {lines -> map(lines, 'substitute(v:val, "[^ -~]", "", "g")')}
  return !getbufvar(a:file.buffer, '&modified') && filereadable(a:file.path)
        \ && Ascii(getbufline(a:file.buffer, 1, '$')) !=# Ascii(readfile(a:file.path))
endfunction

function! s:refuse(answer, file, obstacle) abort
  call addsig#buffer#refuse(a:answer, printf('nothing updated: %s: %s', fnamemodify(a:file.path, ':~:.'), a:obstacle))
endfunction

let &cpoptions = s:cpoptions
