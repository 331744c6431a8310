# TCP transfers of heavy-tailed size through one bottleneck, printed as a counter CSV.
# ns dumbbell.tcl SEED MBIT BUFFER LOAD SWING RTT_MS QUEUE SECONDS
lassign $argv seed mbit buffer load swing rtt discipline seconds
set ns [new Simulator]
set rng [new RNG]
$rng seed $seed
set router [$ns node]
set sink [$ns node]
$ns duplex-link $router $sink ${mbit}Mb 1ms $discipline
$ns queue-limit $router $sink $buffer
set monitor [$ns monitor-queue $router $sink ""]
for {set i 0} {$i < 12} {incr i} {
  set host($i) [$ns node]
  set access [expr {$mbit * [$rng uniform 0.3 4]}]
  $ns duplex-link $host($i) $router ${access}Mb [expr {$rtt * [$rng uniform 0.15 0.85]}]ms DropTail
  $ns queue-limit $host($i) $router 2000
}

proc transfer {} {
  global ns rng host sink mbit load swing
  set tcp [new Agent/TCP/Sack1]
  set receiver [new Agent/TCPSink/Sack1]
  $tcp set packetSize_ 1460
  $tcp set window_ 200
  $ns attach-agent $host([$rng integer 12]) $tcp
  $ns attach-agent $sink $receiver
  $ns connect $tcp $receiver
  $tcp advanceby [expr {int(min(8000, 20 / pow([$rng uniform 1e-9 1], 1 / 1.3)))}]
  set level [expr {$load * (1 + $swing * sin([$ns now] / 45))}]
  $ns after [expr {[$rng exponential] * 75 * 12000 / ($level * $mbit * 1e6)}] transfer
}

proc sample {} {
  global ns monitor
  set row [format %.2f [$ns now]]
  foreach counter {pdepartures_ bdepartures_ pdrops_ pkts_ size_} { append row , [$monitor set $counter] }
  puts $row
  $ns after 0.02 sample
}

puts "time,sent_packets,sent_bytes,dropped_packets,queue_packets,queue_bytes"
$ns at 0 sample
$ns at 0 transfer
$ns at $seconds "exit 0"
$ns run
