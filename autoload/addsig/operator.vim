" The mappings run their commands through g@, since that is what "." repeats.

let s:cpoptions = &cpoptions
set cpoptions&vim

" Returns the keys with which an <expr> mapping runs a command.
function! addsig#operator#keys(command) abort
  let s:command = a:command
  let s:is_visual = mode() !=# 'n'
  set operatorfunc=addsig#operator#run
  " This motion leaves the cursor where it is.
  return s:is_visual ? 'g@' : 'g@l'
endfunction

function! addsig#operator#run(_type) abort
  if s:command ==# 'AddSigsAll' || (!s:is_visual && v:count == 0)
    execute s:command
  elseif s:is_visual
    execute "'[,']" . s:command
  else
    execute '.,' . min([line('.') + v:count - 1, line('$')]) . s:command
  endif
endfunction

let &cpoptions = s:cpoptions
