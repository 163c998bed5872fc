// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plot.h"

#include "uwb-plot-layout.h"

#include "ns3/uwb-input-file.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string/replace.hpp>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstring>
#include <fstream>
#include <sstream>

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
/** Short enough for a sample in the key. */
constexpr std::array DASHES{"solid", "(9,6)", "(2,5)", "(9,5,2,5)", "(18,6)"};
constexpr std::array MARKERS{7, 5, 9, 13, 11, 6, 4, 8};

static_assert(TINTS.size() == Plot::TINT_COUNT);

/** Runs a script once for each setting, all at the same time. \param shown its path for an error */
void
RunGnuplot(const std::filesystem::path& folder,
           const std::filesystem::path& shown,
           std::vector<std::string> settings)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    std::string program = "gnuplot";
    std::string withoutUserSettings = "-d";
    std::string evaluate = "-e";
    std::string script = shown.filename();
    std::vector<pid_t> children;
    int error = 0;
    for (size_t i = 0; i < settings.size() && error == 0; ++i)
    {
        const std::array<char*, 6> arguments{program.data(),
                                             withoutUserSettings.data(),
                                             evaluate.data(),
                                             settings[i].data(),
                                             script.data(),
                                             nullptr};
        pid_t child = 0;
        error = posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
        if (error == 0)
        {
            children.push_back(child);
        }
    }
    posix_spawn_file_actions_destroy(&actions);
    bool failed = false;
    for (const pid_t child : children)
    {
        int status = 0;
        failed = waitpid(child, &status, 0) != child || status != 0 || failed;
    }
    if (error == ENOMEM)
    {
        throw std::bad_alloc();
    }
    if (error != 0)
    {
        throw std::runtime_error(std::string("cannot start gnuplot to draw the plots: ") +
                                 std::strerror(error));
    }
    if (failed)
    {
        throw std::runtime_error("gnuplot failed on " + shown.string());
    }
}

std::string
ReadDrawing(const std::filesystem::path& path)
{
    std::ostringstream bytes;
    if (!(bytes << std::ifstream(path, std::ios::binary).rdbuf()))
    {
        throw std::runtime_error("gnuplot did not draw " + path.filename().string());
    }
    return bytes.str();
}

/** \return the SVG that gnuplot drew, and where its maps are */
Picture
TakePicture(const std::filesystem::path& svg,
            const std::vector<Plot::Panel>& panels,
            const PlotLayout& layout)
{
    Picture picture{ReadDrawing(svg), "", layout.widthPx, layout.heightPx, {}};
    // A map has a pixel for each cell, which a viewer would blur; gnuplot has no word for that.
    boost::replace_all(picture.svg,
                       "<image ",
                       "<image image-rendering='optimizeSpeed' style='image-rendering:pixelated' ");
    for (size_t i = 0; i < panels.size(); ++i)
    {
        if (const std::optional<MapPanel>& map = panels[i].map)
        {
            const Area& box = layout.frames[i].box;
            picture.maps.emplace_back(*map).place = {box.minX / layout.widthPx,
                                                     box.minY / layout.heightPx,
                                                     box.maxX / layout.widthPx,
                                                     box.maxY / layout.heightPx};
        }
    }
    return picture;
}

} // namespace

void
Plot::Axis::Include(double value)
{
    if (std::isfinite(value) && (value > 0 || !logarithmic))
    {
        low = std::min(low, value);
        high = std::max(high, value);
    }
}

void
Plot::Axis::Include(const Rows& rows, std::initializer_list<size_t> columns)
{
    for (const auto& row : rows)
    {
        for (const size_t column : columns)
        {
            Include(row[column]);
        }
    }
}

void
Plot::Axis::Widen(double share)
{
    if (low > high) // it has held nothing
    {
        low = 0;
        high = 1;
    }
    const double margin = high > low ? share * (high - low) : 1;
    low -= margin;
    high += margin;
}

void
Plot::Axis::WidenToDecades()
{
    const double first = low > high ? -1 : std::floor(std::log10(low));
    const double last = low > high ? 0 : std::ceil(std::log10(high));
    low = std::pow(10, first - (first == last ? 1 : 0));
    high = std::pow(10, last);
}

Plot::Plot(std::string name, std::string caption, size_t columns)
    : m_name(std::move(name)),
      m_caption(std::move(caption)),
      m_columns(columns)
{
}

std::string
Plot::Colour(size_t series)
{
    return std::string("rgb '") + COLOURS.at(series % COLOURS.size()) + "'";
}

std::string
Plot::Line(size_t series)
{
    return "linecolor " + Colour(series) + " linewidth 2 dashtype " +
           DASHES.at(series / COLOURS.size() % DASHES.size());
}

std::string
Plot::Style(size_t series, double pointSize)
{
    return Line(series) + " " + Marker(series, pointSize);
}

std::string
Plot::Marker(size_t series, double pointSize)
{
    return "pointtype " + std::to_string(MARKERS.at(series % MARKERS.size())) + " pointsize " +
           FormatSignificant(0.85 * pointSize, 2);
}

std::string
Plot::Tint(size_t series)
{
    return std::string("'") + TINTS.at(series % TINTS.size()) + "'";
}

Plot::Item
Plot::Band(const std::string& data, size_t series)
{
    return {data + " using 1:3:4 with filledcurves fillcolor " + Colour(series) +
            " fillstyle transparent solid 0.15 noborder"};
}

void
Plot::Add(Panel panel)
{
    m_panels.push_back(std::move(panel));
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

Picture
Plot::Save(OutputFiles& files, bool pdf) const
{
    const std::filesystem::path& scratch = files.GetScratch();
    const PlotLayout wide = PlotLayout::Wide(m_panels, m_columns);
    std::string script = WritePlotScript(m_name, m_panels, wide, PlotLayout::Narrow(m_panels));
    WriteFile(scratch / (m_name + ".gp"), script);
    WriteFile(scratch / (m_name + ".dat"), m_data);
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
    Picture picture{};
    try
    {
        std::vector<std::string> settings{"svg=0", "svg=1"};
        if (pdf)
        {
            settings.emplace_back("pdf=1");
        }
        RunGnuplot(scratch, scratch.parent_path() / (m_name + ".gp"), settings);
        picture = TakePicture(scratch / (m_name + ".svg"), m_panels, wide);
        picture.png = ReadDrawing(scratch / (m_name + ".png"));
        WriteFile(scratch / (m_name + ".svg"), picture.svg);
        files.Publish(m_name + ".png");
        files.Publish(m_name + ".svg");
        if (pdf)
        {
            files.Publish(m_name + ".pdf");
        }
    }
    catch (const std::runtime_error&)
    {
        publishSources(); // so that they are there even if gnuplot is not
        throw;
    }
    publishSources();
    return picture;
}

Picture
Plot::DrawNarrow(OutputFiles& files) const
{
    const Scratch scratch(files.GetScratch(), m_name);
    const std::filesystem::path& folder = scratch.GetPath();
    const PlotLayout narrow = PlotLayout::Narrow(m_panels);
    WriteFile(folder / (m_name + ".gp"), WritePlotScript(m_name, m_panels, narrow, narrow));
    WriteFile(folder / (m_name + ".dat"), m_data);
    RunGnuplot(folder, files.GetScratch().parent_path() / (m_name + ".gp"), {"svg=1"});
    return TakePicture(folder / (m_name + ".svg"), m_panels, narrow);
}

} // namespace ns3::uwb
