// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SIGNAL_FIXTURE_H
#define UWB_SIGNAL_FIXTURE_H

#include "ns3/uwb-matrix.h"
#include "ns3/uwb-multipath-model.h"
#include "ns3/uwb-radio-config.h"
#include "ns3/uwb-scheme.h"

#include <functional>

namespace ns3::uwb
{

/** \return the settings in a text such as "scheme=ipc relays=2", whose keys need no section */
KeyValues ReadSettings(const std::string& text);

/** \return a scheme's parameters from such a text, over the papers' defaults */
RadioConfig MakeConfig(const std::string& text);

/** \return independent draws of all the channels that a scheme needs */
Realisation DrawRealisation(const Scheme& scheme, const std::string& model, Rng& rng, int rx = 1);

/** \return the rays of a single pair of antennas */
LinkRays Single(const Multipath& rays);

/** \return a budget round an Eb/N0, with every link shadowed on its own */
Budget DrawBudget(const Scheme& scheme, double ebn0Db, Rng& rng);

/** \return the share of so many blocks that are lost */
double MeasureLoss(Receiver& receiver,
                   const Budget& budget,
                   size_t bits,
                   Fidelity fidelity,
                   int blocks,
                   Rng& rng,
                   const std::vector<Interferer>& interferers = {});

/** \return the bits of 2-PAM words (columns) that a search of all words gets wrong, for noise of a
 * covariance */
double CountMlErrors(const Matrix& channel,
                     const Matrix& covariance,
                     const Matrix& samples,
                     const Matrix& sent);

/** \return the gain in dB, within 60 either way, at which a falling function meets a target */
double SolveDb(const std::function<double(double)>& function, double target);

/** \return four standard errors of the difference of two shares, each of so many trials */
double GetTolerance(double share, double trials);

} // namespace ns3::uwb

#endif // UWB_SIGNAL_FIXTURE_H
