let s:cpoptions = &cpoptions
set cpoptions&vim

let s:PATIENCE_SECONDS = 120

" Asks the Node process for its part of :checkhealth, and waits. The buffer is -1 if none holds Haskell.
function! addsig#health#checks(buffer) abort
  let snapshot = a:buffer > 0
        \ ? addsig#buffer#snapshot(a:buffer)
        \ : {'path': 'Untitled.hs', 'lines': [], 'options': addsig#options#layers(0), 'textwidth': 0}
  let answer = {}
  call addsig#host#ask({'action': 'health', 'buffer': snapshot}, {given -> extend(answer, given)})
  call addsig#defer#wait_until({-> !empty(answer)}, s:PATIENCE_SECONDS)
  let failure = get(answer, 'message', 'the Node process gave no answer')
  return get(answer, 'checks', [{'status': 'error', 'text': failure, 'advice': 'Run :AddSigRestart, then check again.'}])
endfunction

let &cpoptions = s:cpoptions
