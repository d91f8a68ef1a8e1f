-- Runs inside Neovim. In each file in turn, it deletes one signature and times the :AddSig that restores it.
local visits = vim.json.decode(vim.env.VISITS)

---@return number? megabytes that GHCi has held at most. Only Linux keeps this figure.
local function peak_memory()
  local function children(pid)
    return vim.api.nvim_get_proc_children(pid)
  end
  local peak
  for _, node in ipairs(children(vim.fn.getpid())) do
    for _, pid in ipairs(children(node)) do
      local path = ("/proc/%d/status"):format(pid)
      local status = vim.fn.filereadable(path) == 1 and table.concat(vim.fn.readfile(path), "\n") or ""
      local kilobytes = status:match("VmHWM:%s*(%d+)")
      peak = kilobytes and math.max(peak or 0, kilobytes / 1024) or peak
    end
  end
  return peak
end

local times = {}
for index, visit in ipairs(visits) do
  vim.cmd("edit! " .. vim.fn.fnameescape(visit.file))
  local before = vim.fn.line("$")
  vim.fn.deletebufline("%", visit.line)
  vim.fn.append("$", "-- " .. index)
  local start = vim.loop.hrtime()
  vim.cmd(visit.line .. "AddSig")
  assert(vim.wait(1800000, function()
    return vim.fn["addsig#host#is_busy"]() == 0
  end, 1))
  times[index] = (vim.loop.hrtime() - start) / 1e6
  assert(vim.fn.line("$") > before, "no signature was added in " .. visit.file)
  vim.cmd("edit!")
end
vim.fn.writefile({ vim.json.encode({ times = times, megabytes = peak_memory() }) }, vim.env.FIGURES)
vim.cmd("qall!")
