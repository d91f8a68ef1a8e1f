-- Runs inside Neovim, on the module to measure, and writes its figures as JSON.
local addsig = require("addsig")
local line, runs, requests = tonumber(vim.env.LINE), tonumber(vim.env.RUNS), tonumber(vim.env.REQUESTS)
local original = vim.api.nvim_buf_get_lines(0, 0, -1, true)
local edits = 0

local function edit()
  edits = edits + 1
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.list_extend(vim.deepcopy(original), { "-- " .. edits }))
end

---@param command string
---@return number milliseconds until the last answer has been acted on
local function time(command)
  local start = vim.loop.hrtime()
  vim.cmd(command)
  assert(vim.wait(600000, function()
    return vim.fn["addsig#host#is_busy"]() == 0
  end, 1))
  return (vim.loop.hrtime() - start) / 1e6
end

---@return number milliseconds
local function sign()
  local before = vim.fn.line("$")
  local milliseconds = time(line .. "AddSig")
  assert(vim.fn.line("$") > before, "no signature was added")
  return milliseconds
end

---@return { node: number, ghci: number } megabytes
local function memory()
  local function child_of(parent, pattern)
    for _, row in ipairs(vim.fn.systemlist({ "ps", "-A", "-ww", "-o", "pid=,ppid=,rss=,args=" })) do
      local pid, ppid, rss, args = row:match("(%d+)%s+(%d+)%s+(%d+)%s+(.*)")
      if tonumber(ppid) == parent and args:find(pattern) then
        return tonumber(pid), rss / 1024
      end
    end
    return nil, 0
  end
  local node, node_megabytes = child_of(vim.fn.getpid(), "node")
  return { node = node_megabytes, ghci = select(2, child_of(node, "%-%-interactive")) }
end

local figures = { warm = {}, previewed = {}, save = {}, memory = {} }
sign()
for _ = 1, runs do
  edit()
  table.insert(figures.warm, sign())
end

vim.g.addsig = { preview_delay = 1000 }
for _ = 1, requests > 0 and runs or 0 do
  edit()
  vim.fn.cursor(line, 1)
  addsig.toggle_preview()
  addsig.wait(600)
  table.insert(figures.previewed, sign())
  addsig.toggle_preview()
end

if requests > 0 then
  time("AddSigsAll")
end
for run = 1, requests > 0 and runs or 0 do
  vim.fn.append("$", "-- saved " .. run)
  vim.g.addsig = { on_save = false }
  local plain = time("silent write")
  vim.g.addsig = { on_save = true }
  table.insert(figures.save, time("silent write") - plain)
end

for request = 1, requests do
  edit()
  sign()
  if request % 10 == 0 then
    table.insert(figures.memory, memory())
  end
end
vim.fn.writefile({ vim.json.encode(figures) }, vim.env.FIGURES)
vim.cmd("qall!")
