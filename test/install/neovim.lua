-- Does what a user would in the open file, and prints what Neovim then shows.
local function ask(method, params)
  return select(2, next(vim.lsp.buf_request_sync(0, method, params, 30000))).result
end

vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
local position = { line = found.lnum, character = found.col }
local document = vim.lsp.util.make_text_document_params()
local hover = ask("textDocument/hover", { textDocument = document, position = position })
local fixes = ask("textDocument/codeAction", {
  textDocument = document,
  range = { start = position, ["end"] = position },
  context = { diagnostics = {} },
})
vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
vim.wait(30000, function() return #vim.diagnostic.get(0) == 0 end)

io.stdout:write(vim.fn.json_encode({
  code = found.code,
  hover = hover.contents.value,
  text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), "\n"),
  left = #vim.diagnostic.get(0),
}))
