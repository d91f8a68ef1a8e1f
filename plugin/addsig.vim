" This defines only commands, mappings and three hooks. Everything else loads on first use.
if exists('g:loaded_addsig') || !(has('nvim-0.7') || v:version >= 900)
  finish
endif
let g:loaded_addsig = 1

let s:cpoptions = &cpoptions
set cpoptions&vim

" Runs a command's function, and with a bang waits for its answer.
function! s:sign(is_waited_for, name, ...) abort
  call call('addsig#' . a:name, a:000)
  if a:is_waited_for
    call addsig#request#await(bufnr())
  endif
endfunction

command! -bar -bang -range AddSig call s:sign(<bang>0, 'add', <line1>, <line2>)
command! -bar -bang AddSigsAll call s:sign(<bang>0, 'add_all')
command! -bar -bang -range AddSigLocal call s:sign(<bang>0, 'add_local', <range> ? <line1> : 0, <line2>)
command! -bar -bang -range AddSigUpdate call s:sign(<bang>0, 'update', <line1>, <line2>)
command! -bar -bang -range AddSigPropagate call s:sign(<bang>0, 'propagate', <line1>, <line2>)
command! -bar -bang -range AddSigNarrow call s:sign(<bang>0, 'narrow', <line1>, <line2>)
command! -bar AddSigUndo call addsig#undo()
command! -bar AddSigPreview call addsig#toggle_preview()
command! -bar AddSigInfo call addsig#info()
command! -bar AddSigCancel call addsig#cancel()
command! -bar AddSigRestart call addsig#restart()
command! -bar -bang AddSigBuild call addsig#build#start(<bang>0)

nnoremap <silent> <expr> <Plug>(addsig) addsig#operator#keys('AddSig')
xnoremap <silent> <expr> <Plug>(addsig) addsig#operator#keys('AddSig')
nnoremap <silent> <expr> <Plug>(addsig-all) addsig#operator#keys('AddSigsAll')
nnoremap <silent> <expr> <Plug>(addsig-local) addsig#operator#keys('AddSigLocal')
xnoremap <silent> <expr> <Plug>(addsig-local) addsig#operator#keys('AddSigLocal')
nnoremap <silent> <expr> <Plug>(addsig-update) addsig#operator#keys('AddSigUpdate')
xnoremap <silent> <expr> <Plug>(addsig-update) addsig#operator#keys('AddSigUpdate')
nnoremap <silent> <expr> <Plug>(addsig-propagate) addsig#operator#keys('AddSigPropagate')
xnoremap <silent> <expr> <Plug>(addsig-propagate) addsig#operator#keys('AddSigPropagate')
nnoremap <silent> <expr> <Plug>(addsig-narrow) addsig#operator#keys('AddSigNarrow')
xnoremap <silent> <expr> <Plug>(addsig-narrow) addsig#operator#keys('AddSigNarrow')
nnoremap <silent> <Plug>(addsig-undo) :<C-U>AddSigUndo<CR>
nnoremap <silent> <Plug>(addsig-preview) :<C-U>AddSigPreview<CR>

augroup addsig
  autocmd!
  autocmd BufWritePre * if exists('g:addsig') || exists('b:addsig') | call addsig#save#writing(str2nr(expand('<abuf>'))) | endif
  autocmd BufWritePost * if exists('g:addsig') || exists('b:addsig') | call addsig#save#written(str2nr(expand('<abuf>')), expand('<afile>')) | endif
  autocmd BufWinEnter * if exists('g:addsig') || exists('b:addsig') | call addsig#preview#follow_option(bufnr()) | endif
augroup END

let &cpoptions = s:cpoptions
