" Connects Neovim to the remote plugin, in the stock Node host if :UpdateRemotePlugins has registered it there, and
" otherwise in a host of our own.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:transport = {'channel': 0, 'is_private': v:false, 'may_use_stock': v:true}

function! addsig#transport#neovim#new(root) abort
  return extend({'root': a:root, 'errors': []}, s:transport)
endfunction

function! s:transport.is_running() abort dict
  return self.channel > 0 && jobwait([self.channel], 0)[0] == -1
endfunction

function! s:transport.send(question, node) abort dict
  if !self.is_running()
    call self.start(a:node)
  endif
  call rpcnotify(self.channel, self.plugin . ':function:AddsigAsk', [a:question])
endfunction

function! s:transport.start(node) abort dict
  let self.plugin = self.root . '/rplugin/node/addsig'
  let self.errors = []
  let registered = filter(copy(remote#host#PluginsForHost('node')), 'resolve(v:val.path) ==# resolve(self.plugin)')
  " Neovim never restarts the stock host, so it gets one chance.
  if self.may_use_stock && !empty(registered)
    let self.may_use_stock = v:false
    try
      silent let self.channel = remote#host#Require('node')
    catch
      call add(self.errors, v:exception)
    endtry
    if self.is_running()
      return
    endif
  endif
  let self.is_private = v:true
  let errors = self.errors
  let self.channel = jobstart([a:node, self.root . '/node_modules/neovim/bin/cli.js'], {
        \ 'rpc': v:true,
        \ 'on_stderr': {_job, lines, _event -> extend(errors, lines)},
        \ })
endfunction

function! s:transport.stop() abort dict
  if self.is_private && self.is_running()
    call jobstop(self.channel)
    let self.channel = 0
  endif
endfunction

let &cpoptions = s:cpoptions
