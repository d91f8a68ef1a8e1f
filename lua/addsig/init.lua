-- The Lua API. Each function returns at once; the buffer changes when the answer comes.
local M = {}

---@class addsig.Options
---@field add_imports? boolean
---@field add_pragmas? boolean
---@field exported? boolean
---@field local? boolean
---@field methods? boolean
---@field narrow? boolean
---@field allow? string|("changes-meaning"|"adds-warning"|"varies-with-cpp"|"breaks-users")[]
---@field safe? boolean
---@field width? integer
---@field ghci_command? string|string[]
---@field ghci_flags? string|string[]
---@field timeout? number
---@field build_timeout? number
---@field log_file? string
---@field idle_timeout? number
---@field max_sessions? integer
---@field on_save? boolean
---@field update? boolean
---@field quit_wait? number
---@field preview? boolean
---@field preview_delay? number
---@field node? string

---Merges options into `vim.g.addsig`. The plugin works without this call.
---@param options? addsig.Options
function M.setup(options)
  if options ~= nil and type(options) ~= "table" then
    error("addsig: the options must be a table, not " .. vim.inspect(options), 2)
  end
  local current = type(vim.g.addsig) == "table" and vim.g.addsig or {}
  vim.g.addsig = vim.tbl_extend("force", current, options or {})
  if vim.g.addsig.preview then
    vim.fn["addsig#preview#follow_option"](vim.api.nvim_get_current_buf())
  end
end

---Signs the top-level declarations on these lines, by default the cursor's.
---@param first? integer
---@param last? integer
function M.add(first, last)
  vim.api.nvim_call_function("addsig#add", { first, last })
end

---Signs the whole buffer.
function M.add_all()
  vim.fn["addsig#add_all"]()
end

---Signs the local bindings that begin on these lines, by default the innermost one at the cursor.
---@param first? integer
---@param last? integer
function M.add_local(first, last)
  vim.api.nvim_call_function("addsig#add_local", { first, last })
end

---Replaces stale and partial signatures on these lines, by default the cursor's.
---@param first? integer
---@param last? integer
function M.update(first, last)
  vim.api.nvim_call_function("addsig#update", { first, last })
end

---Like `update`, but also edits the other modules that must change, in their buffers.
---@param first? integer
---@param last? integer
function M.propagate(first, last)
  vim.api.nvim_call_function("addsig#propagate", { first, last })
end

---Like `add`, but writes the types that the bindings are used at.
---@param first? integer
---@param last? integer
function M.narrow(first, last)
  vim.api.nvim_call_function("addsig#narrow", { first, last })
end

---Takes back addsig's last change, in every buffer that it touched.
function M.undo()
  vim.fn["addsig#undo"]()
end

---Turns previews on or off in this buffer.
function M.toggle_preview()
  vim.fn["addsig#toggle_preview"]()
end

---Shows the project, the command, GHC's version, the parser and the recent log.
function M.info()
  vim.fn["addsig#info"]()
end

---Cancels every request, and with it any build.
function M.cancel()
  vim.fn["addsig#cancel"]()
end

---Stops every GHCi and forgets what was detected.
function M.restart()
  vim.fn["addsig#restart"]()
end

---Builds the plugin, as it needs after an update.
function M.build()
  vim.fn["addsig#build"]()
end

---Blocks until every request has been answered, for scripts.
---@param seconds number
---@return boolean answered false if the time ran out
function M.wait(seconds)
  return vim.fn["addsig#wait"](seconds) == 1
end

return M
