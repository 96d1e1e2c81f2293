-- A session at the keyboard. It leaves what it saw in seen.json.
local seen = {}

local function await(what, look)
  assert(vim.wait(30000, look, 10), 'no ' .. what)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'tx', false)
end

local function session()
  vim.cmd('edit 100\\%\\ sure.yaml')
  local scenario = vim.api.nvim_get_current_buf()
  await('diagnostic', function() return #vim.diagnostic.get(scenario) > 0 end)
  local mark = vim.diagnostic.get(scenario)[1]
  seen.marked = vim.fn.getline(mark.lnum + 1):sub(mark.col + 1, mark.end_col)

  vim.fn.search('prot')
  vim.ui.select = function(choices, _, choose) choose(choices[1], 1) end
  vim.lsp.buf.code_action()
  await('quick fix', function() return #vim.diagnostic.get(scenario) == 0 end)
  seen.fixed = vim.fn.getline('.')

  vim.lsp.buf.hover()
  await('hover', function() return #vim.api.nvim_list_wins() > 1 end)
  seen.hover = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2]), 0, -1, false)

  vim.lsp.buf.definition()
  await('definition', function() return vim.api.nvim_get_current_buf() ~= scenario end)
  seen.definition = vim.fn.expand('%:t') .. ': ' .. vim.fn.getline('.')

  press('ciwother<Esc>')
  await('diagnostic from the unsaved parent', function() return #vim.diagnostic.get(scenario) > 0 end)
  seen.afterEditOfParent = vim.diagnostic.get(scenario)[1].message

  vim.api.nvim_set_current_buf(scenario)
  vim.lsp.buf.document_symbol()
  await('outline', function() return #vim.fn.getqflist() > 0 end)
  seen.outline = vim.tbl_map(function(item) return item.text end, vim.fn.getqflist())
  vim.cmd('cclose')

  -- The menu opens only while keys are awaited, so this looks at what would go into it.
  vim.fn.append('$', '  - print: "😀 ${{ facts.os.fa')
  vim.o.virtualedit = 'onemore'
  press('G$l')
  local answer = vim.lsp.buf_request_sync(0, 'textDocument/completion', vim.lsp.util.make_position_params(), 30000)
  local menu = vim.lsp.util.text_document_completion_list_to_complete_items(answer[1].result, 'fa')
  seen.menu = vim.tbl_map(function(item) return item.word end, menu)

  -- For the same reason, this only notes which text Ctrl-X Ctrl-O would replace.
  seen.replaced = {}
  vim.fn.setline('$', '  - print: a')
  for _, line in ipairs({ '    on-f', '  - nginx.re' }) do
    local start
    vim.fn.complete = function(column) start = column end
    vim.fn.mode = function() return 'i' end
    vim.fn.append('$', line)
    press('G$l')
    vim.lsp.omnifunc(1, '')
    await('completion', function() return start end)
    table.insert(seen.replaced, line:sub(start))
  end
end

seen.failure = select(2, pcall(session))
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
vim.cmd('qall!')
