local M = {}

local OLDEST_NODE = 20

---@class addsig.HealthCheck
---@field status "ok"|"warn"|"error"|"info"
---@field text string
---@field advice? string

-- Neovim 0.8 moved these functions to vim.health, and 0.10 dropped their prefix.
local health = vim.health or require("health")

---@param name string
---@return function
local function reporter(name)
  return health[name] or health["report_" .. name]
end

---:checkhealth runs in a buffer of its own, so this finds the Haskell buffer that was used last.
---@return integer
local function haskell_buffer()
  local buffers = vim.fn.getbufinfo({ bufloaded = 1 })
  local alternate = vim.fn.bufnr("#")
  table.sort(buffers, function(left, right)
    if (left.bufnr == alternate) ~= (right.bufnr == alternate) then
      return left.bufnr == alternate
    end
    return left.lastused > right.lastused
  end)
  for _, buffer in ipairs(buffers) do
    if vim.fn["addsig#buffer#is_haskell"](buffer.bufnr) == 1 then
      return buffer.bufnr
    end
  end
  return -1
end

---@return addsig.HealthCheck
local function check_node()
  local node = vim.fn["addsig#options#node"](0)
  local version = "not found"
  if vim.fn.executable(node) == 1 then
    version = vim.trim(vim.fn.system({ node, "--version" }))
  end
  if (tonumber(version:match("^v(%d+)")) or 0) >= OLDEST_NODE then
    return { status = "ok", text = "Node.js " .. version }
  end
  local advice = ('Install Node.js %d or later, or point the option "node" at it.'):format(OLDEST_NODE)
  return { status = "error", text = "Node.js: " .. version, advice = advice }
end

---@return addsig.HealthCheck
local function check_build()
  local obstacle = vim.fn["addsig#host#obstacle"]()
  if obstacle == "" then
    return { status = "ok", text = "The plugin is built" }
  end
  local advice = 'Run :AddSigBuild, and give your plugin manager the build step "npm run plugin".'
  return { status = "error", text = obstacle, advice = advice }
end

---@param check addsig.HealthCheck
local function report(check)
  if check.advice then
    reporter(check.status)(check.text, { check.advice })
  else
    reporter(check.status)(check.text)
  end
end

function M.check()
  reporter("start")("addsig")
  for _, prerequisite in ipairs({ check_node, check_build }) do
    local check = prerequisite()
    report(check)
    if check.status == "error" then
      return
    end
  end
  for _, check in ipairs(vim.fn["addsig#health#checks"](haskell_buffer())) do
    report(check)
  end
end

return M
