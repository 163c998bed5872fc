// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-number-list.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

std::vector<std::string>
ReadItems(const std::string& list)
{
    const bool bracketed = list.size() >= 2 && list.front() == '[' && list.back() == ']';
    return SplitList(bracketed ? list.substr(1, list.size() - 2) : list);
}

std::vector<double>
ReadNumbers(const std::string& key,
            const std::string& list,
            size_t count,
            bool takesZ,
            const std::string& form)
{
    std::vector<double> numbers;
    for (const std::string& item : ReadItems(list))
    {
        const auto number = ParseNumber(item);
        if (!number)
        {
            throw InputError(key, "expected " + form + ", not " + Quote(list));
        }
        if (std::abs(*number) > FARTHEST_M)
        {
            throw InputError(key,
                             item + " is out of range (up to " + FormatNumber(FARTHEST_M) +
                                 " either way)");
        }
        numbers.push_back(*number);
    }
    if (numbers.size() != count && !(takesZ && numbers.size() == count + 1))
    {
        throw InputError(key, "expected " + form + ", not " + Quote(list));
    }
    numbers.resize(count + 1, NAN);
    return numbers;
}

Track
ReadWaypoints(const std::string& list)
{
    Track track;
    for (const std::string& item : ReadItems(list))
    {
        const auto numbers = ReadNumbers("node.waypoints", item, 3, true, "points as [time, x, y]");
        if (numbers[0] < 0 || (!track.empty() && numbers[0] <= track.back().timeS))
        {
            throw InputError("node.waypoints",
                             "times must rise from 0 or later, but " + item + " does not");
        }
        track.push_back({numbers[0], {numbers[1], numbers[2], numbers[3]}});
    }
    return track;
}

std::string
SpellNumbers(const std::vector<double>& numbers)
{
    std::vector<std::string> items;
    items.reserve(numbers.size());
    for (const double number : numbers)
    {
        items.push_back(FormatNumber(number));
    }
    return Join(items, ", ");
}

} // namespace ns3::uwb
