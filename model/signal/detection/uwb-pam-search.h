// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PAM_SEARCH_H
#define UWB_PAM_SEARCH_H

#include "uwb-sphere-search.h"

#include <memory>

namespace ns3::uwb
{

/**
 * \param gram G, for noise of unit variance
 * \param constellation the symbols; both must outlive the detector
 * \return the quickest exact maximum-likelihood detector: a SphereSearch, or for PAM a search that
 *         allocates nothing per codeword and hands only its largest trees over to that
 */
std::unique_ptr<Detector> MakeMlDetector(const Matrix& gram, const Constellation& constellation);

} // namespace ns3::uwb

#endif // UWB_PAM_SEARCH_H
