" Marks a change in the current buffer's undo tree, and tells later what has become of it.

" Marks the change that led to the present text. The time tells it from a change that gets the same number after the
" buffer has been unloaded.
function! addsig#history#mark() abort
  let tree = undotree()
  let applied = s:applied(tree)
  return empty(applied) ? [0, 0] : applied[-1]
endfunction

" Sorts marks into 'applied', 'undone', and 'forgotten' for a change that the undo tree no longer has.
function! addsig#history#states(marks) abort
  let tree = undotree()
  let [applied, known] = [s:applied(tree), s:all(tree.entries)]
  return map(copy(a:marks), {_, mark -> index(applied, mark) >= 0 ? 'applied' : index(known, mark) >= 0 ? 'undone' : 'forgotten'})
endfunction

" Returns the marks of the changes that are applied. The tree's outer entries are the current branch, and "curhead" is
" the first one that has been undone.
function! s:applied(tree) abort
  let marks = []
  for entry in a:tree.entries
    if has_key(entry, 'curhead')
      break
    endif
    call add(marks, [entry.seq, entry.time])
  endfor
  return marks
endfunction

function! s:all(entries) abort
  let [marks, pending] = [[], copy(a:entries)]
  while !empty(pending)
    let entry = remove(pending, -1)
    call add(marks, [entry.seq, entry.time])
    call extend(pending, get(entry, 'alt', []))
  endwhile
  return marks
endfunction
