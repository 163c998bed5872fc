// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef UWB_FIGURE_H
#define UWB_FIGURE_H

#include "ns3/uwb-input-file.h"
#include "ns3/uwb-network-config.h"
#include "ns3/uwb-setting.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** A figure of a paper, as its file in papers/ describes it. The manual has the format. */
struct Figure
{
    /** What is drawn against what. */
    enum class Kind
    {
        EBN0,     //!< the error rate against Eb/N0
        DISTANCE, //!< against the distance that the link budget gives that Eb/N0
        VARIED,   //!< against the key that a curve varies
        RANGE     //!< the bit rate of each varied value against its range
    };

    /** One line of the figure. */
    struct Curve
    {
        std::string label;
        std::vector<Settings> links{}; //!< flags of `link` by their names, for each varied value
        std::vector<double> values{};  //!< those values, as the axis shows them
    };

    /** What the paper reads from one curve, or from two. */
    struct Claim
    {
        std::string text;
        std::string curve;
        std::string versus;      //!< if set, the ratio of the two y or the difference of the two x
        std::optional<double> x; //!< where to read y
        std::optional<double> y; //!< or where to read x
        std::string paper;       //!< the paper's figure, in words
        double minimum;          //!< the range of values that bear it out
        double maximum;
    };

    /** \throw InputError naming the line */
    explicit Figure(const InputFile& file);

    std::string name;
    std::string title;
    std::string choices; //!< what the paper leaves open, and how it is filled in
    std::string rate;    //!< "ber" or "ser"
    Kind kind = Kind::EBN0;
    std::string axis;     //!< the label of a varied key
    double target = 0;    //!< the error rate at a range
    NetworkConfig budget; //!< turns Eb/N0 into distance
    std::vector<Curve> curves;
    std::vector<Claim> claims;
};

/** \return the files of papers/, which are built into the library */
std::vector<InputFile> GetPaperFiles();

} // namespace ns3::uwb

#endif // UWB_FIGURE_H
