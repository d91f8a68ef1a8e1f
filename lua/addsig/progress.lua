-- Shows the progress line in a small window, for an editor that has no message area to redraw it in.
local M = {}

---@type integer?
local window

---Closes the window, if it is open.
function M.close()
  if window and vim.api.nvim_win_is_valid(window) then
    vim.api.nvim_win_close(window, true)
  end
  window = nil
end

---Shows one line at the bottom right of the current tab page, in place of the line before.
---@param text string
function M.show(text)
  local config = {
    relative = "editor",
    anchor = "SE",
    row = vim.o.lines - vim.o.cmdheight - 1,
    col = vim.o.columns,
    width = vim.fn.strdisplaywidth(text),
    height = 1,
  }
  if window and vim.tbl_contains(vim.api.nvim_tabpage_list_wins(0), window) then
    vim.api.nvim_win_set_config(window, config)
  else
    M.close()
    local buffer = vim.api.nvim_create_buf(false, true)
    vim.bo[buffer].bufhidden = "wipe"
    local style = { style = "minimal", border = "none", focusable = false, noautocmd = true }
    window = vim.api.nvim_open_win(buffer, false, vim.tbl_extend("error", config, style))
  end
  vim.api.nvim_buf_set_lines(vim.api.nvim_win_get_buf(window), 0, -1, true, { text })
  vim.cmd("redraw")
end

return M
