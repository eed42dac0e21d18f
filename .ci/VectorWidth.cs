#:property PublishAot=false

// Prints the widest accelerated vector in bits, by which .ci/run checks that a runtime switch has taken effect.
using System.Runtime.Intrinsics;

Console.WriteLine(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0);
