" Stores what on-save has written in each buffer. The Node process works out what that is at each save. Earlier
" records are kept too, so that an undo brings back the ownership along with the text.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:MAX_RECORDS = 50
" For each buffer, its records from the oldest to the latest. They outlast unloading, but not wiping out.
let s:records = {}

" Returns what addsig owns in the current buffer: the latest record whose save has not been undone.
function! addsig#owned#get() abort
  call filter(s:records, 'bufexists(str2nr(v:key))')
  let records = get(s:records, bufnr(), [])
  let states = addsig#history#states(map(copy(records), 'v:val.mark'))
  let standing = filter(copy(records), 'states[v:key] !=# "undone"')
  return empty(standing) ? {'signatures': [], 'header': []} : standing[-1].owned
endfunction

" Records what addsig owns in a buffer as of a mark of addsig#history#mark().
function! addsig#owned#set(buffer, owned, mark) abort
  let records = add(get(s:records, a:buffer, []), {'owned': a:owned, 'mark': a:mark})
  let s:records[a:buffer] = len(records) > s:MAX_RECORDS ? records[1 :] : records
endfunction

let &cpoptions = s:cpoptions
