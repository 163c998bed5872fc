// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ROTATION_H
#define UWB_ROTATION_H

#include "ns3/uwb-matrix.h"

namespace ns3::uwb
{

/**
 * \param size n, from 2 to 6
 * \return the full-diversity rotation: an orthonormal basis (columns) of an ideal in the real
 *         cyclotomic field of degree n, under each of the field's embeddings (rows)
 */
Matrix MakeRotation(int size);

} // namespace ns3::uwb

#endif // UWB_ROTATION_H
