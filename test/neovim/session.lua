-- Uses the server as a person would, and prints what Neovim then has, as JSON.

local function wait_for(what, find)
  local found
  assert(vim.wait(120000, function()
    found = find()
    return found
  end, 20), "gave up waiting for " .. what)
  return found
end

local function lines_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

--- The header of the function, with the hints that Neovim holds for it.
local function hinted_header()
  local line = vim.fn.getline(vim.fn.search("^def", "cnw"))
  local hints = vim.lsp.inlay_hint.get({ bufnr = 0 })
  table.sort(hints, function(a, b)
    return a.inlay_hint.position.character > b.inlay_hint.position.character
  end)
  for _, each in ipairs(hints) do
    -- By now Neovim has turned the position into bytes.
    local column = each.inlay_hint.position.character
    line = line:sub(1, column) .. "«" .. each.inlay_hint.label .. "»" .. line:sub(column + 1)
  end
  return #hints > 0 and line
end

local function session()
  local seen = {}
  vim.cmd.edit("cart.py")
  seen.hints = wait_for("hints", hinted_header)

  vim.fn.search("items")
  vim.cmd.normal("K")
  local window = wait_for("the hover", function()
    return vim.b.lsp_floating_preview
  end)
  seen.hover = lines_of(vim.api.nvim_win_get_buf(window))

  local before = lines_of(0)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, "Annotate items")
    end,
  })
  seen.annotated = wait_for("the action", function()
    return lines_of(0) ~= before and lines_of(0)
  end)

  vim.fn.append("$", 'label("🍵", ["tea"]).uper()')
  local found = wait_for("a diagnostic", function()
    return vim.diagnostic.get(0)[1]
  end)
  local blamed = vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {})
  seen.diagnostic = { source = found.source, code = found.code, blamed = blamed[1] }
  vim.cmd("$delete")
  seen.isMended = wait_for("the diagnostic to go", function()
    return #vim.diagnostic.get(0) == 0
  end)
  return seen
end

vim.schedule(function()
  local ok, result = pcall(session)
  io.stdout:write(vim.json.encode(ok and result or { failure = result }))
  vim.cmd("qall!")
end)
