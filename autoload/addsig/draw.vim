" Draws previews. Each has a line number, a text, and an anchor, which is the buffer's text on that line.

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:NAME = 'addsig_preview'
let s:CUT_MARK = '...'
highlight default link AddSigPreview Comment

" Returns what the drawing depends on: the cells for text in the narrowest window, and whether any is in diff mode.
function! addsig#draw#layout(buffer) abort
  let windows = map(win_findbuf(a:buffer), 'getwininfo(v:val)[0]')
  return {
        \ 'cells': min(map(copy(windows), 'v:val.width - v:val.textoff') + [&columns]),
        \ 'is_diff': !empty(filter(windows, 'gettabwinvar(v:val.tabnr, v:val.winnr, "&diff")')),
        \ }
endfunction

function! addsig#draw#previews(buffer, previews, layout) abort
  " A preview goes beside its line in diff mode, where an extra row would misalign the two sides. It also does
  " on the first line in Vim, which has no earlier line to hang it below.
  let IsBeside = {preview -> a:layout.is_diff || (!has('nvim') && preview.line == 1)}
  let tab = repeat(' ', getbufvar(a:buffer, '&tabstop'))
  let rows = []
  for preview in a:previews
    if !IsBeside(preview)
      let margin = substitute(matchstr(preview.anchor, '^>\?\s*'), '\t', tab, 'g')
      call add(rows, {'line': preview.line, 'text': margin . preview.text, 'is_beside': v:false, 'taken': 0})
    elseif !empty(rows) && rows[-1].line == preview.line
      let rows[-1].text .= '; ' . preview.text
    else
      let taken = strdisplaywidth(preview.anchor) + 1
      call add(rows, {'line': preview.line, 'text': ' ' . preview.text, 'is_beside': v:true, 'taken': taken})
    endif
  endfor
  " The editors truncate without a mark, and a truncated type such as "a -> b" would look complete.
  for row in rows
    let row.text = addsig#ui#cut(row.text, a:layout.cells - row.taken - 1, s:CUT_MARK)
  endfor
  call call(has('nvim') ? 's:draw_extmarks' : 's:draw_properties', [a:buffer, rows])
endfunction

function! s:draw_extmarks(buffer, rows) abort
  let namespace = nvim_create_namespace(s:NAME)
  call nvim_buf_clear_namespace(a:buffer, namespace, 0, -1)
  for row in reverse(copy(a:rows))
    let chunks = [[row.text, 'AddSigPreview']]
    let options = row.is_beside ? {'virt_text': chunks} : {'virt_lines': [chunks], 'virt_lines_above': v:true}
    call nvim_buf_set_extmark(a:buffer, namespace, row.line - 1, 0, options)
  endfor
  " Neovim does not scroll up to what is above the first line.
  let on_first_line = len(filter(copy(a:rows), 'v:val.line == 1 && !v:val.is_beside'))
  if on_first_line > 0 && a:buffer == bufnr() && line('w0') == 1
    call winrestview({'topfill': on_first_line})
  endif
endfunction

" Draws the rows in Vim. It counts text above a line in that line's columns, which changes what CTRL-V and gq do. Text
" below a line counts nowhere, so a preview hangs below the line before its own.
function! s:draw_properties(buffer, rows) abort
  if empty(prop_type_get(s:NAME))
    call prop_type_add(s:NAME, {'highlight': 'AddSigPreview'})
  endif
  call prop_remove({'type': s:NAME, 'bufnr': a:buffer, 'all': v:true})
  for row in a:rows
    let [line, align] = row.is_beside ? [row.line, 'after'] : [row.line - 1, 'below']
    call prop_add(line, 0, {'type': s:NAME, 'bufnr': a:buffer, 'text': row.text, 'text_align': align})
  endfor
endfunction

let &cpoptions = s:cpoptions
