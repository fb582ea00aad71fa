/// The hash that names a source.
module Spectral.Kernels.Files.Tests.HashTests

open System
open System.IO
open System.Security.Cryptography
open Expecto
open Spectral.Kernels.Files

[<Tests>]
let tests: Test =
    test "SHA-256 is the runtime's, at every length near the end of a block or of the buffer" {
        let bytes = Array.zeroCreate<byte> 40_000
        Random(1).NextBytes bytes

        for length in [ 0..200 ] @ [ 16_300..16_460 ] @ [ 32_768; bytes.Length ] do
            let expected = Convert.ToHexStringLower(SHA256.HashData(Array.take length bytes))
            Expect.equal (Sha256.Of(new MemoryStream(bytes, 0, length))) expected $"{length} bytes"
    }
