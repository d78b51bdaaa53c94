vim.filetype.add({ extension = { ashrpc = "ashrpc" } })

local clients = {}

vim.api.nvim_create_autocmd("FileType", {
  pattern = {
    "elixir", "heex", "ashrpc", "svelte", "vue",
    "typescript", "typescriptreact", "javascript", "javascriptreact",
  },
  callback = function(event)
    local folder = vim.fn.fnamemodify(event.file, ":p:h")
    local mix = vim.fn.findfile("mix.exs", vim.fn.escape(folder, " ,") .. ";")
    if mix == "" then return end
    local root = vim.fn.fnamemodify(mix, ":p:h")
    local config = { name = "ash-lens", cmd = { "ash-lens", "lsp", "--stdio" }, root_dir = root }
    config.init_options = { syncsScripts = true }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      clients[root] = clients[root] or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, clients[root])
    end
  end,
})
