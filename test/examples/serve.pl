#!/usr/bin/perl
# The examples' application. It answers every request with its version, and with a failure if that has "bad" in it.
use IO::Socket::INET;

my $version = 'VERSION';
my $server = IO::Socket::INET->new(LocalAddr => "127.0.0.1:$ENV{PORT}", Listen => 5, ReuseAddr => 1) or die "$!\n";
my $status = $version =~ /bad/ || $version eq $ENV{FAILS_ON} ? '500 Unwell' : '200 OK';
while (my $client = $server->accept) {
  while (<$client>) { last if /^\r?$/ }
  print $client "HTTP/1.0 $status\r\n\r\n$version";
}
