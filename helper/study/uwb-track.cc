// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-track.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

std::vector<std::string>
SplitWords(std::string_view line, std::string_view separators)
{
    line = line.substr(0, line.find('#'));
    std::vector<std::string> words;
    for (size_t start = 0; (start = line.find_first_not_of(separators, start)) != std::string::npos;
         start += words.back().size())
    {
        words.emplace_back(line.substr(start, line.find_first_of(separators, start) - start));
    }
    return words;
}

double
ReadValue(const std::string& word, const char* what, double least, double most)
{
    const auto value = ParseNumber(word);
    if (!value || *value < least || *value > most)
    {
        throw InputError(std::string("the ") + what + " " + Quote(word) + " is not a number from " +
                         FormatNumber(least) + " to " + FormatNumber(most));
    }
    return *value;
}

double
ReadTime(const std::string& word)
{
    return ReadValue(word, "time", 0, LONGEST_S);
}

double
ReadCoordinate(const std::string& word)
{
    return ReadValue(word, "coordinate", -FARTHEST_M, FARTHEST_M);
}

} // namespace ns3::uwb
