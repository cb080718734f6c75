-- Acts as a user would on the job that main.rs has opened, and writes what it sees to report.txt.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "gave up waiting for " .. what)
end

local function act()
  local report = {}

  wait_for("a finding", function() return #vim.diagnostic.get(0) > 0 end)
  local finding = vim.diagnostic.get(0)[1]
  local headline = finding.message:match("[^\n]*")
  table.insert(report, ("finding %d:%d %s"):format(finding.lnum + 1, finding.col + 1, headline))

  -- The user picks the first fix of the menu.
  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
  vim.lsp.buf.code_action()
  wait_for("the finding to go", function() return #vim.diagnostic.get(0) == 0 end)
  table.insert(report, "fixed " .. vim.trim(vim.api.nvim_get_current_line()))

  local job = vim.api.nvim_get_current_buf()
  vim.fn.search("A2")
  vim.cmd("normal gd")
  wait_for("the jump", function() return vim.api.nvim_get_current_buf() ~= job end)
  table.insert(report, ("definition %s:%d:%d"):format(vim.fn.expand("%:t"), vim.fn.line("."), vim.fn.col(".")))

  vim.fn.writefile(report, "report.txt")
end

local has_succeeded, cause = pcall(act)
if not has_succeeded then
  io.stderr:write(cause, "\n")
end
vim.cmd(has_succeeded and "qall!" or "cquit")
