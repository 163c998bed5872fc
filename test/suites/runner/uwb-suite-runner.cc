// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
