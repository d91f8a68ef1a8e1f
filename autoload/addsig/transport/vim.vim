" Connects Vim to a job that reads and writes one JSON value on each line.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:transport = {}

function! addsig#transport#vim#new(root) abort
  return extend({'root': a:root, 'errors': []}, s:transport)
endfunction

function! s:transport.is_running() abort dict
  return has_key(self, 'job') && job_status(self.job) ==# 'run'
endfunction

function! s:transport.send(question, node) abort dict
  let json = json_encode(a:question)
  if !self.is_running()
    call self.start(a:node)
  endif
  call ch_sendraw(self.job, json . "\n")
endfunction

function! s:transport.start(node) abort dict
  let errors = []
  let self.errors = errors
  let self.job = job_start([a:node, self.root . '/dist/vim.js'] + (&encoding ==# 'latin1' ? ['--bytewise'] : []), {
        \ 'mode': 'nl',
        \ 'noblock': v:true,
        \ 'out_cb': {_channel, line -> addsig#host#receive(json_decode(line))},
        \ 'err_cb': {_channel, line -> add(errors, line)},
        \ })
endfunction

function! s:transport.stop() abort dict
  if self.is_running()
    call job_stop(remove(self, 'job'))
  endif
endfunction

let &cpoptions = s:cpoptions
