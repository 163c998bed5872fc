// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-stage.h"

#include "ns3/uwb-text.h"

#include <exception>

namespace ns3::uwb
{

namespace
{

thread_local const Stage* g_stage = nullptr;
thread_local std::function<void(const std::string&)> g_stageWatcher;

} // namespace

Stage::Stage(const std::string& doing, const std::string& remedy)
    : m_text(doing + "; try " + remedy),
      m_error(m_text),
      m_outer(g_stage)
{
    if (g_stageWatcher)
    {
        g_stageWatcher(m_text);
    }
    g_stage = this;
}

Stage::~Stage()
{
    g_stage = m_outer;
    // The watcher is to remember the stage that an exception came from.
    if (g_stageWatcher && m_outer != nullptr && std::uncaught_exceptions() == 0)
    {
        g_stageWatcher(m_outer->m_text);
    }
}

void
Stage::Watch(std::function<void(const std::string& stage)> watcher)
{
    g_stageWatcher = std::move(watcher);
    if (g_stage != nullptr)
    {
        g_stageWatcher(g_stage->m_text);
    }
}

std::string
DescribeReading(const std::filesystem::path& path)
{
    std::error_code unknown;
    const auto bytes = static_cast<double>(std::filesystem::file_size(path, unknown));
    return "reading " + path.string() +
           (unknown ? "" : " (" + FormatFixed(bytes / 1e6, 1) + " MB)");
}

} // namespace ns3::uwb
