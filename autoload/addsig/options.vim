" Reads the few options that the editor itself acts on. The Node process checks them all.

let s:DEFAULTS = {'on_save': v:false, 'quit_wait': 5, 'preview': v:false, 'preview_delay': 0.4, 'node': 'node'}
let s:OTHER_NAMES = split('add_imports add_pragmas exported local methods narrow allow safe width ghci_command ghci_flags')
let s:OTHER_NAMES += split('update timeout build_timeout log_file idle_timeout max_sessions')

" Returns g:addsig and b:addsig, as the user wrote them.
function! addsig#options#layers(buffer) abort
  return [get(g:, 'addsig', {}), getbufvar(a:buffer, 'addsig', {})]
endfunction

" Returns an option's value. A value of the wrong type gives way to the default.
function! addsig#options#get(buffer, name) abort
  let Value = s:given(a:buffer, a:name)
  let fitting = type(s:DEFAULTS[a:name]) == v:t_string ? [v:t_string] : [v:t_number, v:t_float]
  return index(fitting, type(Value)) >= 0 ? Value : s:DEFAULTS[a:name]
endfunction

" Returns whether an option is on. Any value but false counts as on, so that a bad value reaches the Node process, which
" reports it.
function! addsig#options#is_on(buffer, name) abort
  return !empty(s:given(a:buffer, a:name))
endfunction

function! addsig#options#node(buffer) abort
  let node = addsig#options#get(a:buffer, 'node')
  return node[0] ==# '~' ? fnamemodify(node, ':p') : node
endfunction

" Returns whether any option name is unknown. This is checked here so that a save need not start the Node process when
" on_save is off.
function! addsig#options#are_misspelt(buffer) abort
  for layer in filter(addsig#options#layers(a:buffer), '!empty(v:val)')
    if type(layer) != v:t_dict || !empty(filter(keys(layer), '!has_key(s:DEFAULTS, v:val) && index(s:OTHER_NAMES, v:val) < 0'))
      return v:true
    endif
  endfor
  return v:false
endfunction

function! s:given(buffer, name) abort
  let settings = copy(s:DEFAULTS)
  for layer in filter(addsig#options#layers(a:buffer), 'type(v:val) == v:t_dict')
    call extend(settings, layer)
  endfor
  return settings[a:name]
endfunction
