// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PARAMETER_H
#define UWB_PARAMETER_H

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** The values that a numeric parameter takes, both ends included. */
struct Range
{
    double minimum = 0;
    double maximum = 0;
    std::string unit{};
};

using Extent = std::array<double, 2>; //!< its low end and its high one

/**
 * What users see of a parameter. The scenario key, the flag, the ns-3 attribute and the entry in
 * the reference page all derive from it.
 */
struct Parameter
{
    /** The type of the value. */
    enum class Kind
    {
        NUMBER,
        INTEGER,
        CHOICE,
        BOOLEAN,
        TEXT
    };

    std::string key; //!< as in "radio.frame_ns"
    std::string help;
    Kind kind = Kind::TEXT;
    Range range{};
    std::vector<std::string> choices{};
    bool automatic = false; //!< whether it also takes "auto"
    std::string initial{};  //!< the default, as text
    double narrowest = 0; //!< above 0 if the text is an interval within the range: its least width

    /** \return the key without its section, as in "frame_ns" */
    std::string GetName() const;
    /** \return the flag without its dashes, as in "frame-ns" */
    std::string GetFlag() const;
    /** \return the ns-3 attribute, as in "FrameNs" */
    std::string GetAttribute() const;
    /** \return the allowed values in words */
    std::string DescribeValues() const;

    /** \throw InputError unless the parameter takes this number */
    void CheckNumber(double value) const;

    /** \return the number in the text \throw InputError if it is none, or out of range */
    double ReadNumber(const std::string& text) const;
    /** \return the index of the choice, in any letter case \throw InputError if it is none */
    size_t ReadChoice(const std::string& text) const;
    /** \return the interval in the text; none if that is empty \throw InputError if it is bad */
    std::optional<Extent> ReadInterval(const std::string& text) const;
    /** \throw InputError unless the parameter takes this value */
    void Check(const std::string& text) const;
    /** \return whether it does */
    bool Accepts(const std::string& text) const;
};

/** \return whether a value is "auto", in any letter case */
bool IsAuto(const std::string& text);

/** \return an interval as in "[6, 8.5]" */
std::string FormatInterval(const Extent& interval);

/** \return the keys of the parameters */
std::vector<std::string> GetKeys(const std::vector<Parameter>& parameters);

} // namespace ns3::uwb

#endif // UWB_PARAMETER_H
