//! The semidefinite relaxation beside SCS.

use coca::backend::Nalgebra;
use coca::{Sdp, Views};
use coca_benches::{heading, nutrimouse, row, simulate};

use crate::measure::{Problem, seconds, time};

pub fn against_scs() {
    heading(
        "The SDP, to 1e-5",
        &[
            "data",
            "p",
            "faer",
            "nalgebra",
            "SCS",
            "SCS over faer",
            "SCS over nalgebra",
        ],
    );
    let [gene, lipid] = nutrimouse();
    let first = |genes, lipids| {
        [
            gene.subcols(0, genes).to_owned(),
            lipid.subcols(0, lipids).to_owned(),
        ]
    };
    for (name, tables) in [
        ("nutrimouse", first(30, 10)),
        ("nutrimouse", first(60, 20)),
        ("simulated", simulate((100, 100))),
    ] {
        let (views, samples) = (Views::new(&tables).unwrap(), tables[0].nrows() as f64);
        let k_squared = 1.6 / samples;
        let sdp = Sdp::new().rho(samples).bound(k_squared.sqrt());
        let optimum = sdp.clone().tolerance(1e-8).relax(&views).unwrap().value();
        let [faer, nalgebra] = [sdp.clone(), sdp.backend(Nalgebra)]
            .map(|sdp| time(|| sdp.clone().tolerance(1e-5).relax(&views).unwrap()));
        let (scs, answer) = Problem::new(&tables).peer("scs", &[samples, k_squared, optimum]);
        for value in [faer.1.value(), nalgebra.1.value(), answer[0]] {
            assert!(
                (value / optimum - 1.0).abs() <= 1e-5,
                "{value} is not {optimum}"
            );
        }
        let size = views.features().iter().sum::<usize>().to_string();
        let ratios = [faer.0, nalgebra.0].map(|ours| format!("{:.1}", scs / ours));
        row(
            name,
            [size]
                .into_iter()
                .chain([faer.0, nalgebra.0, scs].map(seconds))
                .chain(ratios),
        );
    }
}
