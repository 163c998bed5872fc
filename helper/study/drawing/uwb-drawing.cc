// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-drawing.h"

#include "ns3/uwb-heading.h"
#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-track.h"

#include <boost/algorithm/string/trim.hpp>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_LAYERS = 500000;

/** \return a size such as "0.2" or "20 cm" in metres */
double
ReadSizeM(const Heading& key, const std::string& value)
{
    const size_t end = std::min(value.find_first_not_of("0123456789.+-eE"), value.size());
    const std::string unit = boost::trim_copy(value.substr(end));
    const auto number = ParseNumber(value.substr(0, end));
    const auto unitM =
        unit.empty() ? key.GetUnit(Quantity::LENGTH).value_or(1) : FindUnit(unit, Quantity::LENGTH);
    if (!number || !unitM || *number < 0)
    {
        throw InputError("the " + Printable(key.text) + " " + Quote(value) + " is no length");
    }
    return ApplyUnit(*number, *unitM);
}

} // namespace

bool
DrawnLayer::operator<(const DrawnLayer& other) const
{
    const auto tie = [](const DrawnLayer& of) {
        return std::tie(of.name,
                        of.tags,
                        of.hidden,
                        of.material,
                        of.level,
                        of.thickness,
                        of.height,
                        of.lossDb,
                        of.centred,
                        of.problem);
    };
    return tie(*this) < tie(other);
}

void
DrawnLayer::Set(const std::string& key, const std::string& value)
try
{
    const Heading heading(key);
    const std::string word = Join(heading.GetWords(Quantity::LENGTH), "_");
    if (value.empty() || value == "auto")
    {
        return;
    }
    if (IsAmong(word, "material wall_material building_material"))
    {
        material = value;
    }
    else if (IsAmong(word, "level level_id floor storey story repeat_on"))
    {
        level += ";" + value;
        // OpenStreetMap writes a range as 0-2.
        const size_t dash = std::min(value.find('-', 1), value.size() - 1);
        const double low = ParseNumber(value.substr(0, dash)).value_or(NAN);
        const double high = ParseNumber(value.substr(dash + 1)).value_or(NAN);
        for (int step = 0; low + step <= high && step < 200; ++step)
        {
            level += ";" + FormatNumber(low + step);
        }
    }
    else if (IsAmong(word, "thickness wall_thickness"))
    {
        thickness = ReadSizeM(heading, value);
    }
    else if (IsAmong(word, "height wall_height"))
    {
        height = ReadSizeM(heading, value);
    }
    else if (word == "loss_db")
    {
        lossDb = ReadValue(value, "loss_db", 0, 1000);
    }
}

catch (const InputError& error)
{
    problem = error.what();
}

InputError
RefuseMoreLines()
{
    return InputError("a drawing has at most " + std::to_string(MAX_DRAWN_LINES) + " lines");
}

uint32_t
Drawing::Find(const DrawnLayer& layer)
{
    const auto [entry, fresh] = m_indices.try_emplace(layer, layers.size());
    if (fresh)
    {
        layers.push_back(&entry->first);
    }
    if (layers.size() > MAX_LAYERS)
    {
        throw InputError("a drawing has at most " + std::to_string(MAX_LAYERS) +
                         " layers, or shapes with names of their own");
    }
    return entry->second;
}

void
Drawing::Add(const Outline& outline, const Placement& placement, uint32_t layer, size_t place)
{
    constexpr double LARGEST = 1e15;
    for (size_t i = 1; i < outline.size(); ++i)
    {
        const DrawnLine line{placement * outline[i - 1],
                             placement * outline[i],
                             layer,
                             static_cast<uint32_t>(place)};
        if (!(line.from.norm() + line.to.norm() < LARGEST))
        {
            throw InputError("a coordinate is out of all range");
        }
        if (lines.size() == MAX_DRAWN_LINES)
        {
            throw RefuseMoreLines();
        }
        if (line.from != line.to)
        {
            lines.push_back(line);
        }
    }
}

Eigen::AlignedBox2d
Drawing::GetExtent() const
{
    Eigen::AlignedBox2d box;
    for (const DrawnLine& line : lines)
    {
        box.extend(line.from).extend(line.to);
    }
    return box;
}

void
AppendArc(const Placement& ellipse, double start, double sweep, Outline& outline)
{
    const auto steps = static_cast<int>(
        std::fmax(2, std::ceil(std::fmin(std::abs(sweep), 2 * M_PI) / CHORD_ANGLE - 1e-6)));
    for (int step = outline.empty() ? 0 : 1; step <= steps; ++step)
    {
        const double angle = start + sweep * step / steps;
        outline.push_back(ellipse * PlanPoint(std::cos(angle), std::sin(angle)));
    }
}

} // namespace ns3::uwb
