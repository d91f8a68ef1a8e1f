-- Runs inside Neovim, on a large module, and writes its figures as JSON.
local lines, command = vim.json.decode(vim.env.LINES), vim.env.COMMAND
local original = vim.api.nvim_buf_get_lines(0, 0, -1, true)
local edits, written = 0, 0

---Edits the binding on a line, and runs the command there.
---@param line integer
---@return number milliseconds until the buffer has changed, or the command has ended
local function time(line)
  edits = edits + 1
  local text = vim.list_extend(vim.deepcopy(original), { "-- " .. edits })
  text[line] = text[line] .. " {- " .. ("x"):rep(edits) .. " -}"
  vim.api.nvim_buf_set_lines(0, 0, -1, true, text)
  vim.fn.cursor(line, 1)
  local start = vim.loop.hrtime()
  vim.cmd(command)
  -- Writing the buffer counts as a change too.
  local tick = vim.b.changedtick
  assert(vim.wait(600000, function()
    return vim.b.changedtick ~= tick or vim.fn["addsig#host#is_busy"]() == 0
  end, 1))
  local milliseconds = (vim.loop.hrtime() - start) / 1e6
  require("addsig").wait(600)
  written = written + (vim.b.changedtick ~= tick and 1 or 0)
  return milliseconds
end

time(table.remove(lines, 1))
local figures = { first = vim.tbl_map(time, lines), again = vim.tbl_map(time, lines) }
assert(written > edits / 2, "most of the commands wrote nothing")
vim.fn.writefile({ vim.json.encode(figures) }, vim.env.FIGURES)
vim.cmd("qall!")
