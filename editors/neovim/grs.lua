-- Starts Sundry's language server for .grs scripts. Copy this file to ~/.config/nvim/plugin/.
local client

vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  pattern = '*.grs',
  callback = function(event)
    vim.bo[event.buf].filetype = 'grs'
    vim.bo[event.buf].commentstring = '[= %s =]'
    vim.bo[event.buf].omnifunc = 'v:lua.vim.lsp.omnifunc'
    local config = { name = 'sundry', cmd = { vim.fn.exepath('sundry'), 'run', '--lsp' } }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
