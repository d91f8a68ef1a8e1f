" Tells whether dist/ was built from the sources that are here now, and builds it.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:ROOT = expand('<sfile>:p:h:h:h')
let s:TICK_MS = 300
" The build that is under way, if any.
let s:build = {}

" Returns why the built code cannot be used, or ''.
function! addsig#build#obstacle() abort
  let stamp = s:ROOT . '/dist/stamp'
  if !empty(s:build)
    return 'the plugin is being built; try again when that is done'
  elseif !filereadable(s:ROOT . '/dist/vim.js') || !isdirectory(s:ROOT . '/node_modules')
    return 'plugin not built; run :AddSigBuild, or "npm run plugin" in ' . s:ROOT
  elseif isdirectory(s:ROOT . '/src') && (!filereadable(stamp) || readfile(stamp) !=# [s:stamp()])
    return 'the build is out of date; run :AddSigBuild, or "npm run plugin" in ' . s:ROOT
  endif
  return ''
endfunction

function! addsig#build#is_under_way() abort
  return !empty(s:build)
endfunction

" Starts the build. If it is waited for, an interrupt cancels it.
function! addsig#build#start(is_waited_for = v:false) abort
  let node = addsig#options#node(bufnr())
  if !executable(node)
    call addsig#ui#say(addsig#host#obstacle(), 'error')
    return
  elseif empty(s:build)
    call addsig#host#forget()
    call addsig#progress#claim()
    call s:run(exepath(node))
  endif
  if a:is_waited_for
    try
      call addsig#defer#wait_until({-> empty(s:build)})
    finally
      call addsig#build#cancel()
    endtry
  endif
endfunction

" Returns how many builds there were.
function! addsig#build#cancel() abort
  if empty(s:build)
    return 0
  endif
  let s:build.is_cancelled = v:true
  call call(has('nvim') ? 'jobstop' : 'job_stop', [s:build.job])
  return 1
endfunction

" Runs the script of "npm run plugin", which looks for npm beside Node first.
function! s:run(node) abort
  let command = [a:node, 'scripts/plugin.js']
  let build = {'output': [], 'since': reltime(), 'is_cancelled': v:false}
  let options = {'cwd': s:ROOT, 'env': {'PATH': fnamemodify(a:node, ':h') . (has('win32') ? ';' : ':') . $PATH}}
  let Ended = {_job, status, ... -> addsig#defer#when_safe({-> s:ended(build, status)})}
  if has('nvim')
    let Collect = {_job, lines, _event -> extend(build.output, filter(lines, '!empty(v:val)'))}
    let build.job = jobstart(command, extend(options, {'on_stdout': Collect, 'on_stderr': Collect, 'on_exit': Ended, 'stdin': 'null'}))
  else
    let Collect = {_channel, line -> empty(line) ? 0 : add(build.output, line)}
    let build.job = job_start(command, extend(options, {'callback': Collect, 'exit_cb': Ended, 'in_io': 'null'}))
  endif
  let build.timer = timer_start(s:TICK_MS, function('s:tick'), {'repeat': -1})
  let s:build = build
endfunction

function! s:tick(_timer) abort
  if addsig#defer#is_safe(expand('<sfile>'))
    call addsig#progress#show('building the plugin', reltimefloat(reltime(s:build.since)))
  endif
endfunction

function! s:ended(build, status) abort
  call timer_stop(a:build.timer)
  let s:build = {}
  call addsig#progress#clear()
  if a:build.is_cancelled
    call addsig#ui#say('the build was cancelled', 'warning')
  elseif a:status == 0
    call addsig#ui#say('built', 'info')
  else
    call addsig#ui#say('the build failed: ' . join(a:build.output[max([-len(a:build.output), -8]) :], ' | '), 'error')
  endif
endfunction

" Computes the same digest as scripts/build.js. It is of the contents, since git and file copies change the times.
function! s:stamp() abort
  let files = [s:ROOT . '/package-lock.json'] + s:sources_in(s:ROOT . '/src')
  let digests = map(filter(files, 'filereadable(v:val)'), {_, file -> sha256(join(readfile(file, 'b'), "\n"))})
  return sha256(join(sort(digests), ''))
endfunction

function! s:sources_in(folder) abort
  let files = []
  for path in map(readdir(a:folder), {_, name -> a:folder . '/' . name})
    let files += isdirectory(path) ? s:sources_in(path) : path =~# '\.ts$' ? [path] : []
  endfor
  return files
endfunction

let &cpoptions = s:cpoptions
