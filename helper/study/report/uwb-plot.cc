// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plot.h"

#include "ns3/uwb-input-file.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstring>
#include <fstream>

namespace ns3::uwb
{

namespace
{

/** The Okabe-Ito colours, but for yellow, which is faint on white. */
constexpr std::array
    COLOURS{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"};
/** Paul Tol's muted colours, and then his light ones. */
constexpr std::array TINTS{"#88CCEE",
                           "#CC6677",
                           "#DDCC77",
                           "#117733",
                           "#332288",
                           "#AA4499",
                           "#44AA99",
                           "#999933",
                           "#882255",
                           "#EE8866",
                           "#77AADD",
                           "#FFAABB",
                           "#BBCC33",
                           "#99DDFF"};
constexpr std::array MARKERS{7, 5, 9, 13, 11, 6, 4, 8};

void
RunGnuplot(const std::filesystem::path& folder, std::string script, std::string setting)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    std::string program = "gnuplot";
    std::string withoutUserSettings = "-d";
    std::string evaluate = "-e";
    const std::array<char*, 6> arguments{program.data(),
                                         withoutUserSettings.data(),
                                         evaluate.data(),
                                         setting.data(),
                                         script.data(),
                                         nullptr};
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error == ENOMEM)
    {
        throw std::bad_alloc();
    }
    if (error != 0)
    {
        throw std::runtime_error(std::string("cannot start gnuplot to draw the plots: ") +
                                 std::strerror(error));
    }
    int status = 0;
    if (waitpid(child, &status, 0) != child || status != 0)
    {
        throw std::runtime_error("gnuplot failed on " + (folder.parent_path() / script).string());
    }
}

} // namespace

Plot::Plot(std::string name, int widthPx, int heightPx)
    : m_name(std::move(name))
{
    const std::string common = " size " + std::to_string(widthPx) + "," + std::to_string(heightPx) +
                               " noenhanced background 'white'";
    Add("# 'gnuplot " + m_name +
        ".gp' draws the PNG; with '-e svg=1' before the name, the SVG; with '-e pdf=1', the PDF.");
    Add("set encoding utf8");
    Add("if (exists('svg') && svg) {");
    Add("    set terminal svg" + common + " font 'sans,14'");
    Add("    set output '" + m_name + ".svg'");
    Add("} else { if (exists('pdf') && pdf) {");
    Add("    set terminal pdfcairo size " + FormatFixed(widthPx / 140.0, 2) + "," +
        FormatFixed(heightPx / 140.0, 2) + " noenhanced font 'sans,11' linewidth 0.6");
    Add("    set output '" + m_name + ".pdf'");
    Add("} else {");
    Add("    set terminal pngcairo" + common + " font 'sans,11'");
    Add("    set output '" + m_name + ".png'");
    Add("} }");
    Add("set grid linetype 1 linecolor rgb '#e4e4e4'");
    Add("set key outside right top Left reverse");
}

std::string
Plot::Text(const std::string& text)
{
    // gnuplot copies the text into the SVG, and XML has no place for these or for stray bytes.
    std::string legal = boost::locale::conv::utf_to_utf<char>(Printable(text));
    boost::replace_all(legal, "\uFFFE", "\uFFFD");
    boost::replace_all(legal, "\uFFFF", "\uFFFD");
    boost::replace_all(legal, "]]>", "]]\u200B>");
    // Octal escapes leave nothing that gnuplot could take for a command or a macro. A quote cannot
    // have one: after a leading 0, gnuplot reads a fourth digit.
    boost::replace_all(legal, "\\", "\\134");
    boost::replace_all(legal, "`", "\\140");
    boost::replace_all(legal, "@", "\\100");
    boost::replace_all(legal, "\"", "\\\"");
    return "\"" + legal + "\"";
}

std::string
Plot::Colour(size_t series)
{
    return std::string("rgb '") + COLOURS.at(series % COLOURS.size()) + "'";
}

std::string
Plot::Style(size_t series)
{
    return "linecolor " + Colour(series) + " linewidth 2 dashtype " +
           std::to_string(series / COLOURS.size() % 5 + 1) + " pointtype " +
           std::to_string(MARKERS.at(series % MARKERS.size()));
}

std::string
Plot::Tint(size_t series)
{
    return std::string("'") + TINTS.at(series % TINTS.size()) + "'";
}

std::string
Plot::Band(const std::string& data, size_t series)
{
    return data + " using 1:3:4 with filledcurves fillcolor " + Colour(series) +
           " fillstyle transparent solid 0.15 noborder notitle";
}

void
Plot::SetPanels(int rows, int columns)
{
    Add("set multiplot layout " + std::to_string(rows) + "," + std::to_string(columns));
    m_panelled = true;
}

void
Plot::Add(const std::string& command)
{
    m_script += command + "\n";
}

void
Plot::Draw(const std::vector<std::string>& elements)
{
    Add("plot " + (elements.empty() ? "[0:1] [0.1:1] NaN notitle" : Join(elements, ", \\\n     ")));
}

std::string
Plot::AddData(const std::string& columns, const Rows& rows)
{
    m_data += "# " + Printable(columns) + "\n";
    for (const auto& row : rows)
    {
        std::vector<std::string> cells;
        cells.reserve(row.size());
        for (const double value : row)
        {
            cells.push_back(std::isfinite(value) ? FormatSignificant(value, 10) : "NaN");
        }
        m_data += Join(cells, " ") + "\n";
    }
    m_data += "\n\n";
    return "'" + m_name + ".dat' index " + std::to_string(m_blocks++);
}

std::filesystem::path
Plot::Save(OutputFiles& files, bool pdf) const
{
    const std::filesystem::path& scratch = files.GetScratch();
    std::string script = m_script + (m_panelled ? "unset multiplot\n" : "");
    WriteFile(scratch / (m_name + ".gp"), script);
    WriteFile(scratch / (m_name + ".dat"), m_data);
    const auto draw = [&](const std::string& ending, const char* setting) {
        RunGnuplot(scratch, m_name + ".gp", setting);
        return files.Publish(m_name + ending);
    };
    // The script that stays must neither read nor overwrite a user's file.
    const auto publishSources = [&] {
        files.Publish(m_name + ".dat");
        for (const char* ending : {".dat", ".png", ".svg", ".pdf"})
        {
            boost::replace_all(script,
                               "'" + m_name + ending + "'",
                               "'" + files.FindFreeName(m_name + ending) + "'");
        }
        WriteFile(scratch / (m_name + ".gp"), script);
        files.PublishInPlace(m_name + ".gp");
    };
    std::filesystem::path svg;
    try
    {
        draw(".png", "svg=0");
        if (pdf)
        {
            draw(".pdf", "pdf=1");
        }
        svg = draw(".svg", "svg=1");
    }
    catch (const std::runtime_error&)
    {
        publishSources(); // so that they are there even if gnuplot is not
        throw;
    }
    publishSources();
    return svg;
}

} // namespace ns3::uwb
