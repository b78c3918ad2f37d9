vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.tor", command = "setfiletype torsion" })

local client
vim.api.nvim_create_autocmd("FileType", {
  pattern = "torsion",
  callback = function(event)
    vim.bo.commentstring = "# %s"
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    local config = { name = "torsion", cmd = { "torsion", "lsp" } }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
    if vim.lsp.inlay_hint then
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
  end,
})
