" Only commands, mappings and two hooks: everything else loads on first use.
if exists('g:loaded_addsig') || !(has('nvim-0.7') || v:version >= 900)
  finish
endif
let g:loaded_addsig = 1

let s:cpoptions = &cpoptions
set cpoptions&vim

command! -bar -range AddSig call addsig#add(<line1>, <line2>)
command! -bar AddSigsAll call addsig#add_all()
command! -bar -range AddSigLocal call call('addsig#add_local', <range> ? [<line1>, <line2>] : [])
command! -bar -range AddSigUpdate call addsig#update(<line1>, <line2>)
command! -bar AddSigPreview call addsig#toggle_preview()
command! -bar AddSigInfo call addsig#info()
command! -bar AddSigRestart call addsig#restart()

nnoremap <silent> <Plug>(addsig) :AddSig<CR>
xnoremap <silent> <Plug>(addsig) :AddSig<CR>
nnoremap <silent> <Plug>(addsig-all) :<C-U>AddSigsAll<CR>
nnoremap <silent> <Plug>(addsig-local) :AddSigLocal<CR>
xnoremap <silent> <Plug>(addsig-local) :AddSigLocal<CR>
nnoremap <silent> <Plug>(addsig-update) :AddSigUpdate<CR>
xnoremap <silent> <Plug>(addsig-update) :AddSigUpdate<CR>
nnoremap <silent> <Plug>(addsig-preview) :<C-U>AddSigPreview<CR>

augroup addsig
  autocmd!
  autocmd BufWritePost * if exists('g:addsig') || exists('b:addsig') | call addsig#save#written(str2nr(expand('<abuf>')), expand('<afile>')) | endif
  autocmd BufWinEnter * if exists('g:addsig') || exists('b:addsig') | call addsig#preview#follow_option(bufnr()) | endif
augroup END

let &cpoptions = s:cpoptions
