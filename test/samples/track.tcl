set god_ [God instance]
$node_(0) set X_ 4
$node_(0) set Y_ 0
$ns_ at 0.0 "$node_(0) setdest 6 1 1.118033988749895"
$ns_ at 1.0 "$god_ set-dist 0 1 1"
