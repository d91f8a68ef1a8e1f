-- Shows skipped bindings and stale signatures as diagnostics. GHC's errors are left to a language server.
local M = {}

local namespace = vim.api.nvim_create_namespace("addsig")
local group = vim.api.nvim_create_augroup("addsig_diagnostics", {})

---@class addsig.Location
---@field filename? string set for a place in another file
---@field lnum integer
---@field col integer
---@field text string
---@field type "E"|"W"|"I"

---Replaces a buffer's diagnostics. They last until the next answer, or the next write, which may fix them.
---@param buffer integer
---@param locations addsig.Location[]
function M.show(buffer, locations)
  local diagnostics = {}
  for _, location in ipairs(locations) do
    if location.type == "W" and location.filename == nil then
      table.insert(diagnostics, {
        lnum = location.lnum - 1,
        col = location.col - 1,
        message = location.text,
        severity = vim.diagnostic.severity.INFO,
        source = "addsig",
      })
    end
  end
  vim.diagnostic.set(namespace, buffer, diagnostics)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd("BufWritePost", {
    group = group,
    buffer = buffer,
    once = true,
    callback = function()
      vim.diagnostic.reset(namespace, buffer)
    end,
  })
end

return M
