// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCREEN_H
#define UWB_SCREEN_H

#include "ns3/uwb-table.h"

namespace ns3::uwb
{

// What it takes to keep an answer to one screen of a terminal.

constexpr int SCREEN_LINES = 24;
constexpr size_t SCREEN_COLUMNS = 120;

/** \return a note as it is printed, in lines that are broken between words */
std::vector<std::string> WrapNote(const std::string& note);

/** \return how many lines that makes of some notes */
int CountNoteLines(const std::vector<std::string>& notes);

/** \return the notes, with those that differ only in one number or quoted name as one */
std::vector<std::string> FoldAlikeNotes(const std::set<std::string>& notes);

/**
 * \param table one that may be too wide
 * \param keys how many of its first columns tell its rows apart
 * \param least how many columns stay in any case
 * \return the first columns that fit; and the keys with the others, or no rows if there are none
 */
std::pair<Table, Table> SplitColumns(const Table& table, size_t keys, size_t least);

} // namespace ns3::uwb

#endif // UWB_SCREEN_H
