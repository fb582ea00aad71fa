/// Drawings as one page that needs no other file. Plotly.NET's own page puts labels into a script unescaped.
module internal Spectral.Kernels.Plots.Html

open System.IO
open System.Reflection
open Giraffe.ViewEngine

/// The browser itself then refuses to fetch anything.
[<Literal>]
let private OfflinePolicy =
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"

let private resource (assembly: Assembly) (name: string) : XmlNode =
    use reader = new StreamReader(assembly.GetManifestResourceStream name)
    rawText (reader.ReadToEnd())

let private own (name: string) : XmlNode = resource typeof<Drawing>.Assembly name

/// The copy of plotly.js that Plotly.NET carries, or with an ending, the notices that go with it.
let private plotly (ending: string) : XmlNode =
    resource typeof<Plotly.NET.Trace>.Assembly $"Plotly.NET.plotly-{Globals.PLOTLYJS_VERSION}.min.js{ending}"

let private figureOf (drawing: Drawing) : XmlNode =
    // In JSON a < occurs only inside a string, where its escape means the same and cannot end the element.
    let json = (Charts.json drawing).Replace("<", "\\u003c")

    figure
        []
        [ h2 [] [ str drawing.Title ]
          button [ _type "button" ] [ str "Save as SVG" ]
          div [ _class "plot" ] []
          script [ _type "application/json" ] [ rawText json ]
          figcaption [] [ for sentence in drawing.Caption -> p [] [ str sentence ] ] ]

let page (heading: string) (drawings: Drawing list) : string =
    html
        [ _lang "en" ]
        [ head
              []
              [ meta [ _charset "utf-8" ]
                meta [ _httpEquiv "Content-Security-Policy"; _content OfflinePolicy ]
                meta [ _name "viewport"; _content "width=device-width, initial-scale=1" ]
                title [] [ str heading ]
                style [] [ own "page.css" ] ]
          body
              []
              [ h1 [] [ str heading ]
                noscript [] [ str "The figures need JavaScript." ]
                yield! List.map figureOf drawings
                script [] [ plotly ".LICENSE.txt"; plotly "" ]
                script [] [ own "page.js" ] ] ]
    |> RenderView.AsString.htmlDocument
